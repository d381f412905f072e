package argv

import (
	"strings"

	"github.com/urfave/cli/v3"
)

// Flags returns the flags in the library's form.
func Flags(flags ...Flag) []cli.Flag {
	all := make([]cli.Flag, len(flags))
	for k, f := range flags {
		generic := &cli.GenericFlag{Name: f.Name, Aliases: strings.Fields(f.Short), Value: &value{flag: f}, Local: true}
		generic.SetStringer(func(cli.Flag) string { return f.help() })
		all[k] = generic
	}
	return all
}

// value passes what the library has parsed to a flag.
type value struct {
	flag Flag
	// refusal is kept since the library passes on only its text, with the flag misspelt.
	refusal error
}

func (v *value) Set(text string) error {
	if err := v.flag.Set(text); err != nil {
		v.refusal = Usagef("--%s %q: %w", v.flag.Name, text, err)
	}
	return v.refusal
}

func (v *value) Get() any         { return v }
func (v *value) String() string   { return v.flag.Default }
func (v *value) IsBoolFlag() bool { return v.flag.isSwitch() }

// valuesOf returns those of a command's flags that came from [Flags].
func valuesOf(c *cli.Command) []*value {
	var values []*value
	for _, f := range c.Flags {
		if generic, ok := f.(*cli.GenericFlag); ok {
			if v, ok := generic.Value.(*value); ok {
				values = append(values, v)
			}
		}
	}
	return values
}

// flagOf returns the flag that is spelt so, dashes included, or nil.
func flagOf(c *cli.Command, spelling string) *Flag {
	for _, v := range valuesOf(c) {
		if f := &v.flag; spelling == "--"+f.Name || f.Short != "" && spelling == "-"+f.Short {
			return f
		}
	}
	return nil
}
