package modeltest

import (
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model"
)

// Format is a format's Read function, with its options spelt out.
type Format func(ctx context.Context, r io.Reader, name string, warn func(string)) (*model.Program, error)

// Read reads a file named f. The warnings have a line each.
func (f Format) Read(file string) (p *model.Program, warnings string, err error) {
	p, err = f(context.Background(), strings.NewReader(file), "f", func(message string) { warnings += message + "\n" })
	return p, warnings, err
}

// Expect checks that file holds the program that [Describe] gives as want.
func (f Format) Expect(t *testing.T, file, want string) (warnings string) {
	t.Helper()
	p, warnings, err := f.Read(file)
	if err != nil {
		t.Errorf("%v in\n%s", err, file)
	} else if got := Describe(p); got != want {
		t.Errorf("got\n%s\nwant\n%s\nfrom\n%s", got, want, file)
	}
	return warnings
}

// ExpectError checks that file is refused with a message that holds want.
func (f Format) ExpectError(t *testing.T, file, want string) {
	t.Helper()
	if _, _, err := f.Read(file); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%q: got %v, want %q", file, err, want)
	}
}

// ExpectTruncationsRefused checks every start of file that lacks more than its last line end.
func (f Format) ExpectTruncationsRefused(t *testing.T, file string) {
	t.Helper()
	for n := range len(file) - 1 {
		if _, _, err := f.Read(file[:n]); !Placed(err) {
			t.Errorf("%d bytes: got %v", n, err)
		}
	}
}

// ExpectCancelled checks that a cancelled context stops the reading of file.
func (f Format) ExpectCancelled(t *testing.T, file string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := f(ctx, strings.NewReader(file), "f", nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

var place = regexp.MustCompile(`^f(:\d+)?: `)

// Placed reports whether err is an error that starts with its place in the file f.
func Placed(err error) bool { return err != nil && place.MatchString(err.Error()) }
