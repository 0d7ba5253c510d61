package host

import (
	"context"
	"errors"
	"time"

	"github.com/condg/condg/oracle"
)

// Options apply to every plugin process. The zero value works.
type Options struct {
	// Timeout is the longest that a plugin may take over one request. 0 is a minute.
	Timeout time.Duration
}

// Task is one run. Tasks of one Worker take turns and never run at once.
type Task func(ctx context.Context, lane *Lane)

// Worker runs tasks on behalf of one goroutine, and owns their plugin processes.
type Worker struct{}

// NewWorker starts nothing: a plugin starts when a task first opens a session on it.
func NewWorker(options Options) *Worker { return &Worker{} }

// Run runs tasks until next reports that there are no more. Once ctx ends it
// pulls no more, lets the started ones return, and returns ctx.Err().
func (w *Worker) Run(ctx context.Context, next func() (Task, bool)) error {
	return errors.ErrUnsupported
}

// Close stops the worker's plugin processes.
func (w *Worker) Close() {}

// Lane is a task's access to plugins and to its own clock.
type Lane struct{}

// Oracle returns the plugin as an oracle for this task alone.
func (l *Lane) Oracle(plugin Plugin) oracle.Oracle { return nil }

// Timing is the time that a task has used so far.
type Timing struct {
	// Total is the task's own computing plus Solver and Transport.
	Total time.Duration
	// Solver and Transport are zero for an in-process oracle.
	Solver, Transport time.Duration
}

// Timing returns the time used since the task began.
func (l *Lane) Timing() Timing { return Timing{} }

// Client is a plugin as a plain blocking oracle.
type Client struct{}

// Start starts the plugin.
func Start(ctx context.Context, plugin Plugin, options Options) (*Client, error) {
	return nil, errors.ErrUnsupported
}

// Info is the plugin's description of itself.
func (c *Client) Info() oracle.Info { return oracle.Info{} }

// Open starts a session.
func (c *Client) Open(ctx context.Context, model *oracle.Model) (oracle.Session, error) {
	return nil, errors.ErrUnsupported
}

// Close stops the plugin.
func (c *Client) Close() {}
