package paperwork

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"navtrial/paperwork/internal/runfile"
)

// site is where a trial's files lie: in a folder, or in a zip archive in that folder.
type site struct {
	dir, bundle string
	within      string // the folder in the archive, with its slash
}

func (s site) String() string { return filepath.Join(s.dir, s.bundle, s.within) }

// lying is a file at a site.
type lying struct {
	name   string
	beside bool // the archive, and not in it
	open   func() (io.ReadCloser, error)
}

func (f lying) read() ([]byte, error) {
	r, err := f.open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	content, err := io.ReadAll(io.LimitReader(r, runfile.MaxBytes+1))
	if len(content) > runfile.MaxBytes {
		return nil, fmt.Errorf("it is larger than %d MiB, which no file of a trial is", runfile.MaxBytes>>20)
	}
	return content, err
}

// visit gives the site's files while they can be read. Beside an archive, only amendments belong to it.
func (s site) visit(use func([]lying) error) error {
	entries, err := os.ReadDir(s.dir)
	if err != nil && s.bundle == "" {
		return fs.ErrNotExist // a stick has folders that are not for its user
	}
	var files []lying
	if s.bundle != "" {
		archive, err := zip.OpenReader(filepath.Join(s.dir, s.bundle))
		if err != nil {
			return err
		}
		defer archive.Close()
		for _, member := range archive.File {
			if dir, name := path.Split(strings.ReplaceAll(member.Name, `\`, "/")); dir == s.within && name != "" {
				files = append(files, lying{name: name, open: member.Open})
			}
		}
	}
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && (s.bundle == "" || runfile.IsAmendment(name)) {
			files = append(files, lying{name, s.bundle != "", func() (io.ReadCloser, error) { return os.Open(filepath.Join(s.dir, name)) }})
		}
	}
	return use(slices.DeleteFunc(files, func(f lying) bool { return isLitter(f.name) }))
}

// isLitter reports whether a file is one that a system or an office program leaves in any folder.
func isLitter(name string) bool {
	lower := strings.ToLower(name)
	return lower == ".ds_store" || lower == "thumbs.db" || lower == "desktop.ini" || strings.HasSuffix(lower, ":zone.identifier") ||
		strings.HasPrefix(name, "._") || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".~lock.")
}

// walkArchives gives each folder under a root before its zip archives, or the root itself if that is a file.
func walkArchives(root string, folder func(dir string), archive func(file string) error) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // a stick has folders that are not for its user
		case entry.IsDir() && path != root && entry.Name() == replacedName:
			return fs.SkipDir
		case entry.IsDir():
			folder(path)
		case path == root || strings.EqualFold(filepath.Ext(path), ".zip"):
			return archive(path)
		}
		return nil
	})
}
