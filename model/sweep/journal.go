package sweep

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/dikin-go/dikin/internal/atomicfile"
)

// ForeignError refuses a file that holds something other than this sweep's results.
type ForeignError struct {
	File  string
	Line  int
	Cause string
}

func (e *ForeignError) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause) }

// journal is the path of a file of results. Each of its operations opens and locks it anew, so processes can share it.
type journal string

// isStream reports that it is a pipe or a device, which can only be written once.
func (j journal) isStream() bool {
	info, err := os.Stat(string(j))
	return err == nil && !info.Mode().IsRegular()
}

func readRecords(path string) ([]record, error) {
	content, err := os.ReadFile(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	return parseRecords(path, content)
}

// read returns what an earlier run left, if there was one.
func (j journal) read() ([]record, error) {
	if j.isStream() {
		return nil, nil
	}
	records, err := readRecords(string(j))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return records, err
}

// add appends a record, in the place of any that was cut short.
func (j journal) add(r *record) error {
	if j.isStream() {
		return nil
	}
	return j.locked(func() error {
		file, err := os.OpenFile(string(j), os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		return errors.Join(appendLine(file, r.line()), file.Close())
	})
}

func appendLine(file *os.File, line []byte) error {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	end := size
	for block := make([]byte, 512); end > 0; {
		start := max(0, end-int64(len(block)))
		if _, err := file.ReadAt(block[:end-start], start); err != nil {
			return err
		}
		last := bytes.LastIndexByte(block[:end-start], '\n')
		if end = start + int64(last+1); last >= 0 {
			break
		}
	}
	if end < size {
		if err := file.Truncate(end); err != nil {
			return err
		}
	}
	if end == 0 {
		line = append([]byte(header), line...)
	}
	_, err = file.WriteAt(line, end)
	return err
}

// rewrite replaces the records, all at once, by what arrange makes of them.
func (j journal) rewrite(arrange func([]record) []record) error {
	return j.locked(func() error {
		records, err := j.read()
		if err != nil {
			return err
		}
		return j.write(arrange(records))
	})
}

func (j journal) write(records []record) error {
	return atomicfile.Write(string(j), func(w io.Writer) error {
		_, err := io.WriteString(w, header)
		for k := 0; k < len(records) && err == nil; k++ {
			_, err = w.Write(records[k].line())
		}
		return err
	})
}

func (j journal) locked(do func() error) error {
	if !j.isStream() {
		defer lock(string(j))()
	}
	return do()
}
