package daemon

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/rpc"
	"os"
	"path/filepath"
	"strings"

	"navtrial/internal/words"
	"navtrial/paperwork"
)

// A stick that root or a desktop has mounted is closed to the service's user. The package has a second unit
// for that, the copier. It may pass over permissions, but can only list copy_dir and add run files to it.

// copierVariable names the copier's socket.
const copierVariable = "NAVTRIAL_COPIER"

// Folder is copy_dir. Its methods have the form that net/rpc asks for.
type Folder struct{ Path string }

// List gives the names in it, in order. The folder is never made: if it is missing, so is the stick.
func (f Folder) List(_ bool, names *[]string) error {
	entries, err := os.ReadDir(f.Path)
	for _, entry := range entries {
		*names = append(*names, entry.Name())
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return words.Error("stick-missing", "path", f.Path)
	case errors.Is(err, fs.ErrPermission):
		return words.Error("stick-closed", "path", f.Path)
	case err != nil:
		return words.Error("stick-faulty", "cause", err)
	}
	return nil
}

// Add writes a run file that is not there yet.
func (f Folder) Add(file paperwork.File, _ *bool) error {
	if filepath.Base(file.Name) != file.Name || !strings.HasSuffix(file.Name, ".run.zip") {
		return fmt.Errorf("%.80q is no run file's name", file.Name)
	} else if err := f.List(true, new([]string)); err != nil {
		return err
	}
	return paperwork.Write(f.Path, []paperwork.File{file}, false)
}

// ServeCopier answers one daemon until it hangs up.
func ServeCopier(copyDir string, daemon io.ReadWriteCloser) error {
	server := rpc.NewServer()
	if err := server.Register(Folder{copyDir}); err != nil {
		return err
	}
	server.ServeConn(daemon)
	return nil
}

// secondDisk is copy_dir, by way of the copier where there is one.
type secondDisk struct {
	own    Folder
	socket string
	copier *rpc.Client
}

func (s *secondDisk) list() (names []string, err error) {
	err = s.do("Folder.List", true, &names, func() error { return s.own.List(true, &names) })
	return names, err
}

func (s *secondDisk) add(file paperwork.File) error {
	return s.do("Folder.Add", file, new(bool), func() error { return s.own.Add(file, nil) })
}

// do tries with the daemon's own rights first.
func (s *secondDisk) do(method string, argument, result any, alone func() error) error {
	err := alone()
	if _, absent := os.Stat(s.own.Path); err == nil || s.socket == "" || errors.Is(absent, fs.ErrNotExist) {
		return err
	}
	if s.copier == nil {
		copier, noCopier := rpc.Dial("unix", s.socket)
		if noCopier != nil {
			return err
		}
		s.copier = copier
	}
	answer := s.copier.Call(method, argument, result)
	if _, refused := errors.AsType[rpc.ServerError](answer); answer != nil && !refused {
		s.hangUp()
		return err
	}
	return answer
}

func (s *secondDisk) hangUp() {
	if s.copier != nil {
		s.copier.Close()
		s.copier = nil
	}
}
