// Package console prints the log, progress and summaries for people to read.
package console

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	// refresh is the time between redrawings of the progress line. A task that ends sooner never shows one.
	refresh = 200 * time.Millisecond
	// maxWarnings keeps a file with a mistake on every line from burying the rest of the log.
	maxWarnings = 20

	eraseLine = "\r\x1b[K"
)

// Log writes plain lines and, on a terminal, keeps a line of progress below them. Any goroutine may use it.
type Log struct {
	out   io.Writer
	quiet bool
	width func() int // of the terminal; nil if no progress is shown

	mu       sync.Mutex
	drawn    bool
	warnings int
}

// NewLog returns a log that writes to out. A quiet one writes only warnings.
func NewLog(out io.Writer, quiet bool) *Log {
	l := &Log{out: out, quiet: quiet}
	if file, ok := out.(*os.File); ok && !quiet && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		l.width = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return l
}

// Printf writes a line, unless the log is quiet.
func (l *Log) Printf(format string, args ...any) {
	if l.quiet {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.line(fmt.Sprintf(format, args...))
}

// Warn writes a warning, even to a quiet log.
func (l *Log) Warn(message string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.warnings++
	if l.warnings <= maxWarnings {
		l.line("warning: " + message)
	} else if l.warnings == maxWarnings+1 {
		l.line("warning: further warnings are not shown")
	}
}

func (l *Log) line(s string) {
	l.erase()
	fmt.Fprint(l.out, Printable(s)+"\n")
}

func (l *Log) erase() {
	if l.drawn {
		fmt.Fprint(l.out, eraseLine)
		l.drawn = false
	}
}

// Progress shows status and the time so far, until stop is called. It calls status from another goroutine.
func (l *Log) Progress(status func() string) (stop func()) {
	if l.width == nil {
		return func() {}
	}
	started, done := time.Now(), make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		ticker := time.NewTicker(refresh)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				l.draw(fmt.Sprintf("[%5.1f s] %s", time.Since(started).Seconds(), status()))
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
		l.mu.Lock()
		defer l.mu.Unlock()
		l.erase()
	}
}

func (l *Log) draw(s string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	// A line that wraps could not be erased, and the terminal adds its echo of Ctrl-C.
	fmt.Fprint(l.out, eraseLine+clip(Printable(s), l.width()-1-len("^C")))
	l.drawn = true
}
