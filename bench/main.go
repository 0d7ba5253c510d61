//go:build glpk && clp

// Command bench measures condg beside its peers in one run, and prints the
// ratios as a Markdown table. `make bench` runs it from the repository's root.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"time"
)

// bench holds the options, and a scratch folder for results.
type bench struct {
	condg, python, portfolio string
	starts, repeats          int
	scratch                  string
}

func main() {
	var b bench
	flag.StringVar(&b.condg, "condg", "bin/condg", "the program, with its plugins beside it")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with SciPy, CVXOPT and DEAP")
	flag.StringVar(&b.portfolio, "portfolio", "../shared/data/portfolio/nikkei", "a folder with mean.csv and covariance.csv")
	flag.IntVar(&b.starts, "starts", 5, "starts that the SciPy loop runs; 100 is all, and takes a quarter of an hour")
	flag.IntVar(&b.repeats, "repeats", 5, "repeats of each short measurement, of which the median counts")
	only := flag.String("only", "", "a regular expression over published, subproblems, portfolio and nsga2")
	flag.Parse()
	if err := b.run(*only); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(only string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if b.starts < 1 || b.starts > 100 || b.repeats < 1 {
		return errors.New("-starts must be from 1 to 100, and -repeats at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "condg-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	fmt.Println("| Work | condg | Peer | Its time | Ratio | Target |\n|---|--:|---|--:|--:|--:|")
	for _, part := range []struct {
		name    string
		measure func(context.Context) error
	}{{"published", b.published}, {"subproblems", b.subproblems}, {"portfolio", b.frontier}, {"nsga2", b.nsga2}} {
		if !wanted.MatchString(part.name) {
			continue
		}
		if err := part.measure(ctx); err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	return nil
}

// printRow gives the peer's time over ours.
func printRow(work string, ours time.Duration, peer string, theirs time.Duration, target string) {
	fmt.Printf("| %s | %s | %s | %s | %.3g× | %s |\n", work, short(ours), peer, short(theirs), theirs.Seconds()/ours.Seconds(), target)
}

func short(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%.3g ms", 1e3*d.Seconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.3g s", d.Seconds())
	}
	return fmt.Sprintf("%.0f s", d.Seconds())
}
