package host

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/condg/condg/internal/wire"
)

const (
	// maxFailedStarts in a row end the attempts to restart a plugin.
	maxFailedStarts = 3
	// maxSilences end them for a plugin that has only ever timed out.
	maxSilences = 8
)

var errClosed = errors.New("the plugin has been closed")

// health decides when a plugin is not worth starting again.
type health struct {
	started, answered      bool
	failedStarts, silences int
	givenUp                error
}

func (l *link) ensureProcess(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	for l.process == nil {
		if l.health.givenUp != nil {
			return l.health.givenUp
		}
		process, err := startProcess(ctx, l.plugin, l.timeout)
		switch {
		case err == nil:
			l.process, l.info, l.batch = process, process.info, wire.Batch{}
			l.health.started, l.health.failedStarts = true, 0
		case ctx.Err() != nil:
			return ctx.Err()
		default:
			l.health.failedStarts++
			if !l.health.started || l.health.failedStarts == maxFailedStarts {
				l.health.givenUp = err
			}
		}
	}
	return nil
}

// call leaves in each session the outcome of its pending call. If their batch
// brings the process down, it repeats them singly, each with the full timeout,
// so that only a request that fails alone is failed. It reorders sessions.
func (l *link) call(ctx context.Context, sessions []*session) {
	together := 0
	for k, s := range sessions {
		if l.process != nil && !s.suspect && !l.needsReplay(s) {
			sessions[together], sessions[k] = s, sessions[together]
			together++
		}
	}
	if together > 1 && l.attempt(ctx, sessions[:together]...) == nil {
		sessions = sessions[together:]
	}
	for _, s := range sessions {
		if err := l.callAlone(ctx, s); err != nil {
			s.err = err
		}
	}
}

// callAlone gives a crash, which may have come from outside or from another
// session, a second try in a new process.
func (l *link) callAlone(ctx context.Context, s *session) error {
	for try := 1; ; try++ {
		if err := l.restore(ctx, s); err != nil {
			return err
		}
		began := time.Now()
		err := l.attempt(ctx, s)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if try == 2 || errors.Is(err, errTimeout) {
			s.solver, s.suspect, s.history = time.Since(began), true, history{}
			l.noteFailure(err)
			return err
		}
	}
}

func (l *link) noteFailure(err error) {
	if l.health.answered || !errors.Is(err, errTimeout) {
		return
	}
	if l.health.silences++; l.health.silences == maxSilences {
		l.health.givenUp = fmt.Errorf("given up after %d time-outs without one answer: %w", maxSilences, err)
	}
}

func (l *link) needsReplay(s *session) bool { return s.openIn != l.process && s.history.calls > 0 }

// restore makes sure of a running process in which s has its basis, or failing
// that, none.
func (l *link) restore(ctx context.Context, s *session) error {
	if err := l.ensureProcess(ctx); err != nil || !l.needsReplay(s) {
		return err
	}
	l.introduce(s)
	l.batch.Solves = s.history.solves(s.solve.Session, s.model.model)
	if _, err := l.send(ctx, l.timeout+2*s.history.solverTime); err != nil && ctx.Err() == nil {
		s.history = history{}
	}
	return l.ensureProcess(ctx)
}
