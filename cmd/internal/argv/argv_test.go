package argv

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/urfave/cli/v3"
)

// execute runs a line, in which _ stands for an empty word, through a program that prints what it was given.
func execute(t *testing.T, line string) (string, error) {
	var (
		out   strings.Builder
		quiet bool
		files []string
		limit time.Duration
		speed string
	)
	p := &cli.Command{Name: "tool", Description: "Tool copies.", Commands: []*cli.Command{{
		Name: "copy", ArgsUsage: "FROM", Usage: "Copy a file", UsageText: "tool copy a",
		Flags: Flags([]Flag{
			{Name: "quiet", Short: "q", Set: Switch(&quiet), Usage: "hush"},
			{Name: "out", Short: "o", Value: "FILE", Set: Append(&files), Usage: "where to"},
			{Name: "limit", Value: "TIME", Set: Duration(&limit), Usage: "how long"},
			Choice("speed", "how fast", func(name []byte) error { return Text(&speed)(string(name)) }, "slow", "fast"),
		}...),
		Action: func(_ context.Context, c *cli.Command) error {
			_, err := fmt.Fprintf(&out, "%q %v %q %v %s", c.Args().Slice(), quiet, files, limit, speed)
			return err
		},
	}}}
	words := strings.Fields(line)
	for k, word := range words {
		if word == "_" {
			words[k] = ""
		}
	}
	_, err := Run(t.Context(), p, words, &out, nil)
	return out.String(), err
}

func TestParsing(t *testing.T) {
	for line, want := range map[string]string{
		"copy a":                      `["a"] false [] 0s `,
		"copy -q - -o x --out=y=z":    `["-"] true ["x" "y=z"] 0s `,
		"copy --out=-q a --out -1 -q": `["a"] true ["-q" "-1"] 0s `,
		"copy a --limit 1e3":          `["a"] false [] 16m40s `,
		"copy -q --quiet=false _":     `[""] false [] 0s `,
		"copy --limit 1.5 -- --help":  `["--help"] false [] 1.5s `,
		"copy help --speed FAST":      `["help"] false [] 0s fast`,
		"--version":                   "tool version " + Version() + "\n",
	} {
		if got, err := execute(t, line); err != nil || got != want {
			t.Errorf("%s: got %q and the error %v, want %q", line, got, err, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for line, want := range map[string]string{
		"":                     "name a command: copy",
		"-q copy a":            "name a command before -q: copy",
		"kopy a":               `unknown command "kopy"; did you mean copy?`,
		"help paste":           `unknown command "paste"`,
		"copy":                 "copy needs FROM",
		"copy a b":             `copy takes only FROM, and "b" is one too many`,
		"copy a --out":         "--out needs a value: FILE",
		"copy a --out -q":      "--out needs a value: FILE",
		"copy a -o --limit=3":  "-o needs a value: FILE",
		"copy a --limit 1h30":  `--limit "1h30": want a positive time, such as 90s, 5m or 1h30m`,
		"copy a --limit 1e30":  `--limit "1e30": want a positive time, such as 90s, 5m or 1h30m`,
		"copy a --output b":    "unknown flag: --output; did you mean --out?",
		"version":              `unknown command "version"; did you mean --version?`,
		"copy a -x":            "unknown flag: -x",
		"copy a -v":            "unknown flag: -v",
		"kopy a -q":            `unknown command "kopy"; did you mean copy?`,
		"copy a --lim=3":       "unknown flag: --lim; did you mean --limit?",
		"copy a -q=perhaps":    `--quiet "perhaps": want true, false or no value`,
		"copy a --speed brisk": `--speed "brisk": want one of slow, fast`,
		"completion csh":       `unknown shell "csh": want bash, zsh or fish`,
	} {
		out, err := execute(t, line)
		if _, ok := errors.AsType[UsageError](err); !ok || err.Error() != want || out != "" {
			t.Errorf("%s: got %q and the error %v, want the error %q", line, out, err, want)
		}
	}
}

func TestHelp(t *testing.T) {
	const want = `Copy a file.

Usage:
  tool copy FROM [flags]

Examples:
  tool copy a

Flags:
  -q, --quiet       hush
  -o, --out FILE    where to
      --limit TIME  how long
      --speed NAME  how fast: slow, fast (default slow)
`
	for _, line := range []string{"help copy", "copy --help", "copy a b -h"} {
		if got, err := execute(t, line); err != nil || got != want {
			t.Errorf("%s: got the error %v and\n%s", line, err, got)
		}
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"co":                  "copy completion",
		"help _":              "copy",
		"completion z":        "zsh",
		"copy a --":           "--quiet --out --limit --speed",
		"copy --speed _":      "slow fast",
		"copy --speed=f":      "--speed=fast",
		"copy --speed = s":    "slow",
		"copy --speed slow _": "",
		"copy -q _":           "",
		"copy --out -":        "",
		"copy -- -":           "",
		"paste _":             "",
		"":                    "",
	} {
		out, err := execute(t, "__complete "+line)
		var candidates []string
		for offered := range strings.Lines(out) {
			candidate, _, _ := strings.Cut(offered, "\t")
			candidates = append(candidates, candidate)
		}
		if got := strings.Join(candidates, " "); err != nil || got != want {
			t.Errorf("%s: got %q and the error %v, want %q", line, got, err, want)
		}
	}
}

func TestNoFileIsDropped(t *testing.T) {
	for line, want := range map[string]string{
		"--one a --many b --many c": "a [b c] <nil>",
		"--one a --one a":           "a [] <nil>",
		"--one a --one b":           `a [] --one "b": the flag takes one file, and already has "a"`,
		"--many=":                   "want a file's name",
	} {
		var one string
		var many []string
		err := SetFlags([]Flag{{Name: "one", Value: "FILE", Set: Path(&one)}, {Name: "many", Value: "FILE", Set: Paths(&many)}},
			strings.Fields(line))
		if got := fmt.Sprint(one, " ", many, " ", err); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}

func TestCountsInAnyNotation(t *testing.T) {
	for value, want := range map[string]int{"7": 7, "1e4": 10000, "3000.0": 3000, "2.5": 0, "0": 0, "-inf": 0, "1e30": 0} {
		var got int
		if err := Count(&got)(value); (err == nil) != (want > 0) || err == nil && got != want {
			t.Errorf("%s: got %d and %v", value, got, err)
		}
	}
}
