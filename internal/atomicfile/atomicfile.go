// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// maxLinks is the longest chain of symbolic links that is followed, as on Linux.
const maxLinks = 40

// Write gives fill a buffered writer, and puts what it wrote at path only if all went well. A file that is replaced
// keeps its permissions, and a symbolic link is followed. A device or pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(path, fill))
}

// Check returns the error that [Write] would meet in opening path. It changes nothing.
func Check(path string) error {
	target, old, err := locate(path)
	if err != nil || isStream(old) {
		return describe(path, err)
	}
	temp, err := createBeside(target)
	if err != nil {
		return describe(path, err)
	}
	return describe(path, errors.Join(temp.Close(), os.Remove(temp.Name())))
}

func write(path string, fill func(io.Writer) error) error {
	target, old, err := locate(path)
	if err != nil {
		return err
	}
	if isStream(old) {
		stream, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(pour(stream, fill), stream.Close())
	}
	temp, err := createBeside(target)
	if err != nil {
		return err
	}
	// Once the file is closed and renamed, these find nothing to do.
	defer os.Remove(temp.Name())
	defer temp.Close()
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := pour(temp, fill); err != nil {
		return err
	}
	if err := errors.Join(temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), target)
}

func pour(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 64<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

func isStream(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() }

// locate returns the file that path leads to, and what is there now, if anything.
func locate(path string) (target string, old fs.FileInfo, err error) {
	old, err = os.Stat(path)
	switch {
	case path == "":
		return "", nil, errors.New("the path is empty")
	case errors.Is(err, fs.ErrNotExist):
		return followLinks(path), nil, nil
	case err != nil:
		return "", nil, err
	case old.IsDir():
		return "", nil, errors.New("it is a folder")
	case isStream(old):
		return path, old, nil
	}
	// A rename would replace even a read-only file.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return "", nil, err
	}
	return followLinks(path), old, file.Close()
}

// followLinks, unlike filepath.EvalSymlinks, also follows a link to a file that does not exist yet.
func followLinks(path string) string {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

func createBeside(target string) (*os.File, error) {
	folder, _ := filepath.Split(target)
	file, err := os.OpenFile(fmt.Sprintf("%s.dikin-%x.tmp", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("folder %s: %w", filepath.Dir(target), fs.ErrNotExist)
	}
	return file, err
}

// describe names the user's path, and not the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
