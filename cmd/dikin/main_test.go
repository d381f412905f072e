package main

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	samples  = "../../testdata/"
	depots   = samples + "depots.min"
	shortage = samples + "shortage.min"
	feed     = samples + "feed.mps"
	dispatch = samples + "dispatch.lp"
	river    = samples + "river_net.tntp"
	water    = samples + "water_arcs.csv"

	waterNodes = "--nodes=" + samples + "water_nodes.csv"
	depotsCost = 1680
)

// outcome is what a run of the command left behind.
type outcome struct {
	*testing.T
	args     []string
	status   int
	out, err string
}

func dikin(t *testing.T, args ...string) outcome { return piped(t, "", args...) }

func piped(t *testing.T, stdin string, args ...string) outcome {
	return launch(t.Context(), t, strings.NewReader(stdin), func(string) {}, args...)
}

// launch runs the command, and shows watch each write to standard error as it happens.
func launch(ctx context.Context, t *testing.T, stdin io.Reader, watch func(string), args ...string) outcome {
	var out, log strings.Builder
	status := run(ctx, args, process{stdin, &out, io.MultiWriter(&log, watcher(watch)), context.Background()})
	return outcome{t, args, status, out.String(), log.String()}
}

type watcher func(string)

func (w watcher) Write(p []byte) (int, error) {
	w(string(p))
	return len(p), nil
}

func (o outcome) exits(status int) outcome {
	o.Helper()
	if o.status != status {
		o.Fatalf("%q: exit status %d, want %d\n%s%s", o.args, o.status, status, o.err, o.out)
	}
	return o
}

func (o outcome) prints(texts ...string) outcome {
	o.Helper()
	wantTexts(o.T, o.out, texts...)
	return o
}

func (o outcome) logs(texts ...string) outcome {
	o.Helper()
	wantTexts(o.T, o.err, texts...)
	return o
}

// wantTexts ignores the widths of blanks.
func wantTexts(t *testing.T, got string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(strings.Join(strings.Fields(got), " "), text) {
			t.Errorf("want %q in\n%s", text, got)
		}
	}
}

func (o outcome) object() map[string]any {
	o.Helper()
	return parse(o.T, o.out)
}

func parse(t *testing.T, text string) (object map[string]any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &object); err != nil {
		t.Fatalf("not exactly one JSON object: %v\n%s", err, text)
	}
	return object
}

func (o outcome) reaches(objective float64) outcome {
	o.Helper()
	got, ok := o.exits(exitOK).object()["objective"].(float64)
	if !ok || math.Abs(got-objective) > 1e-7*(1+math.Abs(objective)) {
		o.Errorf("%q: objective %v, want %v", o.args, got, objective)
	}
	return o
}

func scratch(t *testing.T, name string) string { return filepath.Join(t.TempDir(), name) }

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := scratch(t, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestUsageErrors(t *testing.T) {
	for line, want := range map[string]string{
		"":                           "name a command",
		"slove x":                    `unknown command "slove"; did you mean solve?`,
		"network.min":                "run: dikin solve network.min",
		"solve":                      "solve needs FILE",
		"solve a b":                  `"b" is one too many`,
		"check a":                    "check needs SOLUTION",
		"solve a --fast":             "unknown flag: --fast",
		"solve a --method simplex":   "want one of primal-dual, affine",
		"solve a --preconditioner x": "want one of auto, direct",
		"solve a --format xls":       "want one of auto, dimacs",
		"solve a --tol 0":            "between 0 and 1",
		"solve a --tol NaN":          "between 0 and 1",
		"solve a --time-limit -1s":   "want a positive time",
		"solve a --max-iter 0":       "1 or more",
		"solve a --threads two":      "1 or more",
		"solve a --toll-weight -1":   "0 or more",
		"solve a --column capacity":  "want NAME=HEADING",
		"solve a --delimiter ab":     "want one character",
		"solve a --solution out.txt": "must end in .json, .csv or .xlsx",
		"solve a --report -":         "--report needs a file",
		"solve a --report -q":        "--report needs a value",
		"solve a --report=":          "want a file's name",
		"solve a --nodes=":           "want a file's name",
		"solve a --tolerance 1e-6":   "did you mean --tol?",
		"info.csv":                   "run: dikin solve info.csv",
		"convert a b.lp":             "convert writes MPS or DIMACS",
		"convert a b.mps.xz":         "read but not written",
		"convert a b.mps.bz2":        "bzip2 is read but not written",
	} {
		if o := dikin(t, strings.Fields(line)...).exits(exitBadInput).logs(want, "--help"); o.out != "" {
			t.Errorf("%q printed %q", line, o.out)
		}
	}
}

func TestHelpVersionAndCompletion(t *testing.T) {
	for _, command := range []string{"solve", "check", "info", "convert"} {
		dikin(t, "--help").exits(exitOK).prints(command)
		dikin(t, "help", command).exits(exitOK).prints("Examples: dikin " + command)
	}
	dikin(t, "--version").exits(exitOK).prints("dikin version ", " go1.")
	dikin(t, "completion", "bash").exits(exitOK).prints("-F _dikin_complete dikin")
	dikin(t, "__complete", "solve", "--method", "").exits(exitOK).prints("primal-dual affine")
}

func TestManualHasEveryFlagAndField(t *testing.T) {
	manual := contents(t, "../../docs/cli.md")
	for _, command := range []string{"solve", "check", "info", "convert"} {
		for word := range strings.FieldsSeq(dikin(t, command, "--help").out) {
			if strings.HasPrefix(word, "--") && !strings.Contains(manual, word) {
				t.Errorf("docs/cli.md lacks %s", word)
			}
		}
	}
	path := scratch(t, "out.json")
	summary := dikin(t, "solve", river, "--json", "-o", path).object()
	for _, object := range []map[string]any{summary, parse(t, contents(t, path))} {
		for field := range object {
			if !strings.Contains(manual, "`"+field+"`") {
				t.Errorf("docs/cli.md lacks the field %s", field)
			}
		}
	}
}
