package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/condg/condg/internal/merge"
	"github.com/condg/condg/internal/store"
	"github.com/condg/condg/internal/text"
)

func newMerge() *cobra.Command {
	var options runOptions
	command := &cobra.Command{
		Use:   "merge DIR... --out DIR",
		Short: "Join the shards of a study into one result folder",
		Long: "Join the folders that `condg run --shard I/N` wrote, in any order, into the results and the\n" +
			"report of a single run. The shards are only read, and no config, data file or plugin is needed.\n" +
			"If a shard is missing, repeated, foreign or unfinished, nothing is written.\n\n" +
			"Exit status: 0 done, 1 some run failed, 2 bad input, 130 interrupted.",
		Example: "  condg merge part-1 part-2 part-3 --out results",
		Args:    arguments(1, math.MaxInt),
		RunE: func(command *cobra.Command, dirs []string) error {
			if !command.Flags().Changed("out") {
				return usageError(command, errors.New("--out is missing; name a folder for the merged results"))
			}
			if err := options.validate(); err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			context.AfterFunc(ctx, stop)
			err := options.merge(ctx, command, dirs)
			if ctx.Err() != nil {
				return exitError{statusInterrupted, errors.New("interrupted; the shards are unchanged, so merge them again")}
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringVarP(&options.out, "out", "o", "", "write the merged results to the folder `DIR`")
	flags.IntVar(&options.workers, "workers", runtime.GOMAXPROCS(0), "draw `N` figures at once")
	flags.BoolVarP(&options.quiet, "quiet", "q", false, "print only failures and warnings")
	return command
}

func (o *runOptions) merge(ctx context.Context, command *cobra.Command, dirs []string) error {
	stdout, stderr := command.OutOrStdout(), command.ErrOrStderr()
	union, err := merge.Gather(ctx, dirs, o.out)
	if err != nil {
		return listFaults(err)
	}
	folder, err := union.Claim(ctx, o.out)
	if err != nil {
		return err
	}
	if folder.Aside != "" {
		fmt.Fprintf(stderr, "Moved the earlier results aside, to %s\n", folder.Aside)
	}
	var reportErr error
	rows, err := folder.Finish(ctx, func(study *store.Study) { reportErr = reportAfterRun(ctx, study, o.workers) })
	if err != nil {
		return exitError{statusFailed, fmt.Errorf("the results in %s are incomplete: %w; merge the shards again", folder.Dir, err)}
	}
	if !o.quiet {
		fmt.Fprintf(stdout, "Merged %s.\n\n", text.Counted(len(dirs), "shard"))
	}
	traced := tracedProblems(union.Manifest, rows)
	counts := countRuns(rows, traced)
	counts.resumed = true
	if !o.quiet {
		printSummary(stdout, rows, counts, 0)
		for _, problem := range traced {
			problem.print(stdout)
		}
		printReplays(stdout, union.Replays)
		printFiles(stdout, folder.Dir, reportErr == nil)
	}
	printFailures(stderr, unexcused(rows, traced))
	warnUnverified(stderr, rows)
	for _, problem := range traced {
		problem.warn(stderr, o.quiet)
	}
	err = counts.verdict(ctx, nil, folder.Dir)
	if reportErr != nil {
		reportErr = fmt.Errorf("the results are saved, but their report is incomplete: %w; `condg report %s` draws it again", reportErr, folder.Dir)
		return exitError{statusFailed, errors.Join(err, reportErr)}
	}
	return err
}

func listFaults(err error) error {
	faults, ok := errors.AsType[merge.InputErrors](err)
	if !ok {
		return err
	}
	lines := []string{"cannot merge, so nothing was written:"}
	for _, fault := range faults {
		lines = append(lines, text.OneLine(fault))
	}
	return errors.New(strings.Join(lines, "\n  "))
}
