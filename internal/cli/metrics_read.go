package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/condg/condg/internal/store"
	"github.com/condg/condg/internal/table"
	"github.com/condg/condg/internal/text"
)

// frontFile is a file of points. One with no content has no columns.
type frontFile struct {
	path string
	// header names all columns of numbers, or is nil; width counts them.
	header []string
	width  int
	// partial says that the file has further columns, which were not read.
	partial bool
	// stored holds the objectives of the first columns, if a manifest describes the file.
	stored []store.Objective
	// objectives lists the columns that are scored.
	objectives []int
	points     [][]float64
}

// readFronts reads the files to score, and last the reference front if there is one.
func (o *metricsOptions) readFronts(paths []string, warnings io.Writer) (files []*frontFile, err error) {
	if o.referenceFront != "" {
		paths = append(slices.Clone(paths), o.referenceFront)
	}
	for _, path := range paths {
		file, err := o.readFront(path)
		if err != nil {
			return nil, err
		}
		if o.format.Header == nil && file.mayHavePandasHeader() {
			fmt.Fprintf(warnings, "condg: %s: the first row, 0,1, is taken as a point; pass --header if it names the columns\n", text.OneLine(path))
		}
		if err := file.chooseObjectives(o.columns); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

func (o *metricsOptions) readFront(path string) (*frontFile, error) {
	file, format := &frontFile{path: path}, o.format
	problem, err := storedProblem(path)
	if err != nil && len(o.columns) == 0 {
		return nil, fmt.Errorf("%w; or choose the objectives of %s with --columns", err, path)
	}
	if problem != nil {
		format.Header, format.Labels = new(true), new(false)
	}
	t, err := readPointTable(path, format)
	if len(o.columns) > 0 && (err != nil || t.ColLabels == nil) {
		// Asking by name passes over columns of text, and finds a header in a comment.
		format.Columns = splitColumns(o.columns, nil)
		if named, namedErr := readPointTable(path, format); namedErr == nil && !slices.ContainsFunc(format.Columns, isColumnNumber) {
			t, err, file.partial = named, nil, true
		}
	}
	if err != nil {
		return nil, inFlagTerms(err)
	}
	file.header, file.width = t.ColLabels, t.Cols
	file.points = slices.Collect(slices.Chunk(t.Values, max(1, t.Cols)))
	if problem != nil && file.width > 0 {
		file.stored = problem.Objectives
		if !file.beginsWith(file.stored) {
			return nil, fmt.Errorf("%s: the first columns are not the objectives that its manifest lists; copy it out of the result folder, and use --columns", path)
		}
	}
	return file, nil
}

// readPointTable settles the doubts that a table may raise but a front does not:
// "2,1" is two objectives, a first row such as 0,1 is a point, and no points are a front.
func readPointTable(path string, format table.Options) (*table.Table, error) {
	format.AllowEmpty = true
	t, err := table.Read(path, format)
	if errors.Is(err, table.ErrCommaInDoubt) {
		format.Delimiter = "comma"
		t, err = table.Read(path, format)
	}
	if errors.Is(err, table.ErrRowInDoubt) {
		format.Header = new(false)
		plain, plainErr := table.Read(path, format)
		// pandas heads unnamed columns 0,1,2, so that doubt stands.
		if plainErr == nil && (plain.Cols < 3 || plain.Rows <= plain.Cols+1 || !slices.Equal(plain.Values[:3], []float64{0, 1, 2})) {
			return plain, nil
		}
	}
	if errors.Is(err, table.ErrNoData) && format.Skip == 0 {
		return &table.Table{}, nil
	}
	return t, err
}

// mayHavePandasHeader reports a first row of 0,1 above many rows of fractions.
func (f *frontFile) mayHavePandasHeader() bool {
	return f.header == nil && len(f.points) > 5 && slices.Equal(f.points[0], []float64{0, 1}) &&
		!slices.ContainsFunc(f.points[1:], func(p []float64) bool { return p[0] == float64(int(p[0])) && p[1] == float64(int(p[1])) })
}

var (
	keyWithValue = regexp.MustCompile(`\b(header|labels|skip|delimiter|decimal|encoding): `)
	keyAlone     = regexp.MustCompile(`\b(set|under) (skip|delimiter|decimal|encoding|columns)\b`)
)

// inFlagTerms rewords the remedies of the table reader, which name config keys.
func inFlagTerms(err error) error {
	return errors.New(keyAlone.ReplaceAllString(keyWithValue.ReplaceAllString(err.Error(), "--$1="), "$1 --$2"))
}

// storedProblem finds the problem whose front is at path. It is nil for a file outside a result folder.
func storedProblem(path string) (*store.Problem, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(filepath.Dir(path))
	if _, err := os.Stat(filepath.Join(dir, store.ManifestFile)); err != nil || !inFrontsFolder(path) {
		return nil, nil //nolint:nilerr // most files have no manifest
	}
	manifest, err := store.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	for k, problem := range manifest.Problems {
		if problem.File+".csv" == filepath.Base(path) {
			return &manifest.Problems[k], nil
		}
	}
	return nil, nil
}

func inFrontsFolder(path string) bool { return filepath.Base(filepath.Dir(path)) == store.FrontsFolder }

func (f *frontFile) beginsWith(objectives []store.Objective) bool {
	return len(f.header) >= len(objectives) && slices.EqualFunc(f.header[:len(objectives)], objectives,
		func(name string, objective store.Objective) bool { return columnKey(name) == columnKey(objective.Name) })
}
