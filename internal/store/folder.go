package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// asidePrefix starts the name of a subfolder of earlier results. A subfolder,
// unlike a renamed folder, also works for ".", a link or a mount point.
const asidePrefix = "previous-"

// vacate makes room for new results in dir, and returns where the old ones
// went, if there were any. Files that are not results stay where they are.
func vacate(dir string) (aside string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return e.Name() == unfinishedFile })
	if len(entries) == 0 {
		return "", nil
	}
	manifest, err := readOwnManifest(dir, entries[0].Name())
	if err != nil {
		return "", err
	}
	if aside, err = makeAside(dir); err != nil {
		return "", err
	}
	// The manifest is copied, not moved, so that the folder is ours at every moment.
	if err := Replace(filepath.Join(aside, ManifestFile), manifest); err != nil {
		return "", err
	}
	for _, name := range []string{RunsFile, TracesFile, SummaryFile, FrontsFolder, ReportFile, FiguresFolder, TablesFolder, ReplayFile, ReplayTableFile} {
		if err := os.Rename(filepath.Join(dir, name), filepath.Join(aside, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("moving the earlier results to %s: %w", aside, err)
		}
	}
	return aside, nil
}

// readOwnManifest returns the manifest's text, or says why the folder is not ours to write.
func readOwnManifest(dir, example string) ([]byte, error) {
	const remedy = "name a new or empty folder with --out"
	path := filepath.Join(dir, ManifestFile)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("the folder %s holds files, such as %q, that are not condg's results; %s", dir, example, remedy)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var found format
	if json.Unmarshal(text, &found) != nil || found.Format != formatName {
		return nil, fmt.Errorf("%s is damaged or not condg's, so its folder is left alone; %s", path, remedy)
	}
	if found.FormatVersion > formatVersion {
		return nil, fmt.Errorf("%s has format version %d, but this condg knows only version %d; upgrade condg, or %s",
			path, found.FormatVersion, formatVersion, remedy)
	}
	return text, nil
}

// makeAside numbers the new subfolder after the highest so far, so that the numbers tell the age.
func makeAside(dir string) (string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	highest := 0
	for _, entry := range entries {
		var number int
		if _, err := fmt.Sscanf(entry.Name(), asidePrefix+"%d", &number); err == nil {
			highest = max(highest, number)
		}
	}
	aside := filepath.Join(dir, asidePrefix+strconv.Itoa(highest+1))
	return aside, os.Mkdir(aside, 0o777)
}
