//go:build linux

// Command faulty is the native oracle as a plugin, with the fault that its
// argument names. It adds its process id to the file pids in its folder.
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/condg/condg/oracle"
	"github.com/condg/condg/plugins/native"
)

type faulty string

func main() {
	fault := faulty(os.Args[1])
	starts := register()
	switch fault {
	case "crash-at-start":
		crash()
	case "crash-at-odd-starts":
		if starts%2 == 1 {
			crash()
		}
	case "hang-at-start":
		hang()
	case "future":
		fmt.Println("1|99|unix|none|grpc")
		hang()
	case "deaf", "deaf-hang":
		signal.Ignore(syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP)
		var never [2]int
		if err := syscall.Pipe(never[:]); err != nil {
			panic(err)
		}
		os.Stdin = os.NewFile(uintptr(never[0]), "never")
	}
	oracle.Serve(oracle.Info{Name: "faulty", Version: "1\x1b[2J", WarmStart: true, Duals: fault != "zero-without-duals"}, fault)
}

func register() int {
	file, err := os.OpenFile("pids", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		panic(err)
	}
	fmt.Fprintln(file, os.Getpid())
	all, _ := os.ReadFile("pids")
	return strings.Count(string(all), "\n")
}

func crash() {
	fmt.Fprintln(os.Stderr, "\x1b[2Jlast words\a")
	os.Exit(3)
}

func hang() {
	fmt.Fprintln(os.Stderr, "last words")
	_ = os.WriteFile("hanging", nil, 0o600)
	time.Sleep(5 * time.Minute)
}

func (f faulty) Open(ctx context.Context, model *oracle.Model) (oracle.Session, error) {
	if f == "hang-in-open" {
		hang()
	}
	honest, err := native.Oracle{}.Open(ctx, model)
	return &session{Session: honest, fault: f, model: model}, err
}

type session struct {
	oracle.Session
	fault faulty
	model *oracle.Model
	calls int
}

// solves counts the calls of this process.
var solves int

func (s *session) Solve(ctx context.Context, request *oracle.Request, answer *oracle.Answer) error {
	solves++
	s.calls++
	s.disturb(request)
	if err := s.Session.Solve(ctx, request, answer); err != nil {
		return err
	}
	switch s.fault {
	case "error":
		return errors.New("\x1b[2Jlast words" + strings.Repeat("!", 1<<20))
	case "nan":
		answer.Point[0] = math.NaN()
	case "short":
		answer.Point = answer.Point[1:]
	case "outside":
		answer.Point[0] = s.model.Upper[0] + 1
	case "zero", "zero-without-duals":
		// BK1's first gradient is 2x, and the iterate x has the value 0.
		answer.Value, answer.Point[0], answer.Point[1] = 0, request.Gradients[0]/2, request.Gradients[1]/2
		if s.fault != "zero" {
			answer.Lambda = nil
		}
	}
	return nil
}

func (s *session) disturb(request *oracle.Request) {
	// The poison is BK1 at a point with x₁ = 1.25.
	poisoned := request.Gradients[0] == 2.5
	switch f := s.fault; {
	case f == "crash", f == "poison-crash" && poisoned, f == "crash-sometimes" && solves == 400,
		f == "crash-on-three" && len(s.model.Lower) == 3, f == "crash-late" && (s.calls > 1 || request.Cold):
		crash()
	case f == "hang", f == "deaf-hang", f == "poison-hang" && poisoned:
		hang()
	case f == "killed" && solves == 400:
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	case f == "flood" && solves%100 == 1:
		noise := []byte(strings.Repeat("noise", 1<<20))
		_, _ = os.Stdout.Write(noise)
		_, _ = syscall.Write(1, noise)
		_, _ = syscall.Write(2, noise)
	}
}
