package argv

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"
)

// completeCommand is what the scripts run, followed by the words so far. The last word is the one to complete, and
// may be empty. The answer has a line for each candidate, with its description after a tab. With none, the shell
// offers files.
func completeCommand() *cli.Command {
	return &cli.Command{
		Name: "__complete", ArgsUsage: "[WORD]...", Hidden: true, SkipFlagParsing: true,
		Action: func(_ context.Context, c *cli.Command) error {
			_, err := io.WriteString(c.Writer, complete(c.Root(), c.Args().Slice()))
			return err
		},
	}
}

// The scripts, with PROGRAM for the program's name. The library's own offer no values of flags, and its script for
// bash needs the package bash-completion and evaluates the line so far.
const (
	bashScript = `_PROGRAM_complete() {
	local candidate
	COMPREPLY=()
	while IFS=$'\t' read -r candidate _; do
		COMPREPLY+=("$candidate")
	done < <("${1/#\~/$HOME}" __complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$2" 2>/dev/null)
}
complete -o default -F _PROGRAM_complete PROGRAM
`
	zshScript = `#compdef PROGRAM
_PROGRAM() {
	local -a candidates
	candidates=(${(f)"$(${~words[1]} __complete "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#candidates )); then
		candidates=("${(@)${(@)candidates/$'\t'/:}%:}")
		_describe PROGRAM candidates
	else
		compset -P '--*='
		_files
	fi
}
if [[ $funcstack[1] == _PROGRAM ]]; then _PROGRAM; else compdef _PROGRAM PROGRAM; fi
`
	fishScript = `function __PROGRAM_complete
	set -l words (commandline -opc)
	set -l last (commandline -ct)
	set -l program (string replace -r -- '^~/' ~/ $words[1])
	type -q -- $program; and $program __complete $words[2..] "$last" 2>/dev/null
end
complete -c PROGRAM -f -n '__PROGRAM_complete | string length -q' -a '(__PROGRAM_complete)'
`
)

// choicesKey is where a command's Metadata has what the shell offers as its arguments in place of files.
const choicesKey = "choices"

func completionCommand(program string) *cli.Command {
	shells, scripts := []string{"bash", "zsh", "fish"}, []string{bashScript, zshScript, fishScript}
	return &cli.Command{
		Name: "completion", ArgsUsage: "SHELL", Metadata: map[string]any{choicesKey: shells},
		Usage: "Print the completion script for " + either(shells),
		UsageText: strings.ReplaceAll(`source <(PROGRAM completion bash)   # in ~/.bashrc
source <(PROGRAM completion zsh)    # in ~/.zshrc, after compinit
PROGRAM completion fish | source    # in ~/.config/fish/config.fish`, "PROGRAM", program),
		Action: func(_ context.Context, c *cli.Command) error {
			k := slices.Index(shells, c.Args().First())
			if k < 0 {
				return Usagef("unknown shell %q: want %s", c.Args().First(), either(shells))
			}
			_, err := io.WriteString(c.Writer, strings.ReplaceAll(scripts[k], "PROGRAM", program))
			return err
		},
	}
}

// offer gathers the candidates that start with what has been typed.
type offer struct {
	strings.Builder
	typed string
}

func (o *offer) add(candidate, description string) {
	if strings.HasPrefix(candidate, o.typed) {
		o.WriteString(candidate + "\t" + description + "\n")
	}
}

func (o *offer) addAll(prefix string, candidates []string) {
	for _, candidate := range candidates {
		o.add(prefix+candidate, "")
	}
}

// complete answers completeCommand.
func complete(program *cli.Command, words []string) string {
	if len(words) == 0 {
		return ""
	}
	last := len(words) - 1
	o := &offer{typed: words[last]}
	// bash makes three words of --name=value.
	before := slices.DeleteFunc(slices.Clone(words[:last]), func(word string) bool { return word == "=" })
	if len(before) == 0 {
		for _, c := range program.Commands {
			if !c.Hidden {
				o.add(c.Name, c.Usage)
			}
		}
	} else if c := program.Command(before[0]); c != nil && !slices.Contains(before, "--") {
		o.addFor(c, before[len(before)-1])
	}
	return o.String()
}

func (o *offer) addFor(c *cli.Command, previous string) {
	spelling, _, attached := strings.Cut(o.typed, "=")
	switch f := flagOf(c, previous); {
	case f != nil && !f.isSwitch():
		o.addAll("", f.Choices)
	case attached && flagOf(c, spelling) != nil:
		o.addAll(spelling+"=", flagOf(c, spelling).Choices)
	case strings.HasPrefix(o.typed, "-"):
		for _, v := range valuesOf(c) {
			o.add("--"+v.flag.Name, v.flag.Usage)
		}
	default:
		choices, _ := c.Metadata[choicesKey].([]string)
		o.addAll("", choices)
	}
}
