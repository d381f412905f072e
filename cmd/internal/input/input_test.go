package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/text/texttest"
)

func TestEndlessCommentsAreRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads gigabytes")
	}
	for start, mark := range map[string]string{
		"p min 2 1\n": "c", "ROWS\n": "*", "Minimize\n": `\`, "<NUMBER OF LINKS> 1\n": "~", "from,to\na,b\n": "#",
	} {
		file := texttest.Endless(start, mark+" "+strings.Repeat("x", 1<<15)+"\n")
		r := &Reader{Options: Options{Format: Auto}, Stdin: file}
		if _, err := r.Problem(t.Context(), Stdin); err == nil || !strings.Contains(err.Error(), "no data since line") {
			t.Errorf("%q: got %v", start, err)
		}
	}
}

func TestTripsBeside(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"A_trips.tntp", "a_trips.tntp.gz", "B_TRIPS.TXT.GZ"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for net, want := range map[string]string{
		"A_net.tntp": "A_trips.tntp", "a_net.tntp": "a_trips.tntp.gz", "b_Net.txt": "B_TRIPS.TXT.GZ",
	} {
		if got, err := tripsBeside(filepath.Join(folder, net)); err != nil || got != filepath.Join(folder, want) {
			t.Errorf("%s: got %s and %v, want %s", net, got, err, want)
		}
	}
	if got, err := tripsBeside(filepath.Join(folder, "c_net.tntp")); err == nil {
		t.Errorf("c_net.tntp: got %s", got)
	}
}
