package cli

import (
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/condg/condg/framework"
	"github.com/condg/condg/internal/store"
	"github.com/condg/condg/internal/text"
)

func printSummary(out io.Writer, rows []store.Row, counts runCounts, elapsed time.Duration) {
	if counts.finished == 0 {
		return
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(row store.Row) bool { return row.Traced })
	const textColumns, variantColumn = 4, 2
	table := [][]string{{"Problem", "Step", "Variant", "Oracle", "Converged", "Iterations", "Evals", "Time", "Front"}}
	for _, row := range rows {
		if row.Runs > 0 {
			table = append(table, []string{
				row.Problem, row.Step, row.Variant, row.Oracle,
				fmt.Sprintf("%d/%d", row.Statuses[framework.Converged], row.Runs),
				formatMedian(row.Iterations), formatMedian(row.Evaluations), formatSeconds(row.Seconds),
				strconv.Itoa(row.FrontPoints),
			})
		}
	}
	// One variant is named once, below, which keeps most tables within 80 columns.
	if variant := rows[0].Variant; slices.ContainsFunc(rows, func(r store.Row) bool { return r.Variant != variant }) {
		printTable(out, textColumns, table)
		fmt.Fprintln(out)
	} else {
		for k := range table {
			table[k] = slices.Delete(table[k], variantColumn, variantColumn+1)
		}
		printTable(out, textColumns-1, table)
		fmt.Fprintf(out, "\nThe variant is %s.\n", variant)
	}
	fmt.Fprintln(out, "Iterations, Evals (of F) and Time are medians; Front counts nondominated points.")
	took := formatSeconds(elapsed.Seconds())
	if elapsed == 0 {
		took = "all"
	}
	fmt.Fprintf(out, "%s in %s: %d converged, %d reached the iteration limit, %d failed.\n\n",
		text.Counted(counts.finished, "run"), took,
		counts.converged, counts.finished-counts.converged-counts.failed, counts.failed)
}

func printFiles(out io.Writer, dir string, reported bool) {
	var files [][]string
	if reported {
		files = append(files, []string{"Report:", filepath.Join(dir, store.ReportFile)})
	}
	printTable(out, 2, append(files, [][]string{
		{"Summary:", filepath.Join(dir, store.SummaryFile)},
		{"Pareto fronts:", filepath.Join(dir, store.FrontsFolder) + string(filepath.Separator)},
		{"Every run:", filepath.Join(dir, store.RunsFile)},
	}...))
}

// printFailures gives one sample message for each method and status.
func printFailures(out io.Writer, rows []store.Row) {
	const mostGroups = 12
	groups := 0
	for _, row := range rows {
		for _, status := range slices.Sorted(maps.Keys(row.FirstFailures)) {
			if groups++; groups > mostGroups {
				continue
			}
			if groups == 1 {
				fmt.Fprintln(out, "\nFailed runs, which the medians and fronts leave out:")
			}
			first := row.FirstFailures[status]
			fmt.Fprintf(out, "  %s (%s): %s in %s\n", text.OneLine(row.Problem), describeMethod(row.Method),
				status, text.Counted(row.Statuses[status], "run"))
			for line := range strings.Lines(fmt.Sprintf("start %d: %s", first.Start, first.Message)) {
				fmt.Fprintln(out, "   ", strings.TrimSpace(text.OneLine(line)))
			}
		}
	}
	if groups > mostGroups {
		fmt.Fprintf(out, "  and %s; %s has every message\n", text.Counted(groups-mostGroups, "more group"), store.RunsFile)
	}
}

// warnUnverified names each oracle that gave answers without multipliers.
func warnUnverified(out io.Writer, rows []store.Row) {
	runs := map[string]int{}
	for _, row := range rows {
		if row.Unverified > 0 {
			runs[row.Oracle] += row.Unverified
		}
	}
	for _, oracle := range slices.Sorted(maps.Keys(runs)) {
		fmt.Fprintf(out, "Warning: oracle %s gave no dual bound in %s, so θ is unverified there and certifies no front. "+
			"Runs that converged were confirmed with condg's own multipliers. For a certificate, use an oracle with duals, such as native.\n",
			text.OneLine(oracle), text.Counted(runs[oracle], "run"))
	}
}

func countedWork(runs, traces int) string {
	switch {
	case traces == 0:
		return text.Counted(runs, "run")
	case runs == 0:
		return text.Counted(traces, "trace")
	}
	return text.Counted(runs, "run") + " and " + text.Counted(traces, "trace")
}

func formatMedian(value float64) string {
	if math.IsNaN(value) {
		return "-"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// formatSeconds keeps to milliseconds where it can, so that a column compares at a glance.
func formatSeconds(seconds float64) string {
	switch {
	case math.IsNaN(seconds):
		return "-"
	case seconds < 1:
		return fmt.Sprintf("%.3f ms", seconds*1e3)
	default:
		return fmt.Sprintf("%.2f s", seconds)
	}
}
