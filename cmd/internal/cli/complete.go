package cli

import (
	"context"
	"io"
	"slices"
	"strings"
)

// completeCommand is what the scripts run, followed by the words so far. The last word is the one to complete, and
// may be empty. The answer has a line for each candidate, with its description after a tab. With none, the shell
// offers files.
const completeCommand = "__complete"

// The scripts, with PROGRAM for the program's name.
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

func (p *Program) completionCommand(out io.Writer) *Command {
	shells, scripts := []string{"bash", "zsh", "fish"}, []string{bashScript, zshScript, fishScript}
	return &Command{
		Name: "completion", Arguments: []string{"SHELL"}, Choices: shells,
		Summary: "Print the completion script for " + either(shells),
		Examples: strings.ReplaceAll(`source <(PROGRAM completion bash)   # in ~/.bashrc
source <(PROGRAM completion zsh)    # in ~/.zshrc, after compinit
PROGRAM completion fish | source    # in ~/.config/fish/config.fish`, "PROGRAM", p.Name),
		Run: func(_ context.Context, args []string) error {
			k := slices.Index(shells, args[0])
			if k < 0 {
				return Usagef("unknown shell %q: want %s", args[0], either(shells))
			}
			return show(out, strings.ReplaceAll(scripts[k], "PROGRAM", p.Name))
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
func complete(commands []*Command, words []string) string {
	if len(words) == 0 {
		return ""
	}
	last := len(words) - 1
	o := &offer{typed: words[last]}
	// bash makes three words of --name=value.
	before := slices.DeleteFunc(slices.Clone(words[:last]), func(word string) bool { return word == "=" })
	if len(before) == 0 {
		for _, c := range commands {
			o.add(c.Name, c.Summary)
		}
	} else if c := named(commands, before[0]); c != nil && !slices.Contains(before, "--") {
		c.complete(o, before[len(before)-1])
	}
	return o.String()
}

func (c *Command) complete(o *offer, previous string) {
	spelling, _, attached := strings.Cut(o.typed, "=")
	switch f := c.flag(previous); {
	case f != nil && !f.isSwitch():
		o.addAll("", f.Choices)
	case attached && c.flag(spelling) != nil:
		o.addAll(spelling+"=", c.flag(spelling).Choices)
	case strings.HasPrefix(o.typed, "-"):
		for _, f := range c.Flags {
			o.add("--"+f.Name, f.Usage)
		}
	default:
		o.addAll("", c.Choices)
	}
}
