package console

import (
	"strings"
	"sync"
	"testing"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
)

func TestProgressGivesWayToLines(t *testing.T) {
	var out strings.Builder
	log := &Log{out: &out, width: func() int { return 22 }}
	asked := make(chan struct{})
	stop := log.Progress(sync.OnceValue(func() string {
		close(asked)
		return "reading a file with a long name"
	}))
	<-asked
	stop()
	if got := out.String(); !strings.HasSuffix(got, " s] reading a"+eraseLine) {
		t.Errorf("the progress line is %q; want it cut to the width, then erased", got)
	}

	out.Reset()
	log.draw("busy")
	log.Printf("done")
	if got, want := out.String(), eraseLine+"busy"+eraseLine+"done\n"; got != want {
		t.Errorf("wrote %q, want %q", got, want)
	}
}

func TestWideAndCombiningCharacters(t *testing.T) {
	var page Page
	page.Tables(problem.Table{
		Title: "Nodes", Header: []string{"node", "supply"}, Labels: 1,
		Rows: [][]string{{"東京都", "1"}, {"Ko\u0308ln", "-1"}},
	})
	if got, want := page.String(), "\nNodes\n  node    supply\n  東京都       1\n  Ko\u0308ln        -1\n"; got != want {
		t.Errorf("got%swant%s", got, want)
	}
	if got := clip("a東京都", 4); got != "a東" {
		t.Errorf("clipped to %q", got)
	}
}

func TestWarningsAreLimited(t *testing.T) {
	var out strings.Builder
	log := NewLog(&out, true)
	for range 10 * maxWarnings {
		log.Warn("again")
	}
	if got := out.String(); strings.Count(got, "again") != maxWarnings || !strings.HasSuffix(got, "not shown\n") {
		t.Errorf("wrote %q", got)
	}
}
