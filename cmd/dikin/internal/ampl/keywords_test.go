package ampl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/cmd/internal/argv"
)

func TestSetKeywords(t *testing.T) {
	for _, c := range []struct{ text, words, want string }{
		{"max_iter=3 relax", "", "3 true []"},
		{"MAX_ITER 3 relax 0", "", "3 false []"},
		{"relax max-iter = 3", "", "3 true []"},
		{`max_iter= 3 out="a b"`, "relax=True", "3 true [a b]"},
		{"max_iter=3 out=a relax=1", "max_iter=4 out=a relax=false", "4 false [a]"},
		{"max_iter", "", "option max_iter needs a value"},
		{"", "max_iter=x", `option max_iter="x": want a whole number`},
		{"relax=2", "", `option relax="2"`},
		{"iter=3", "", `unknown option "iter"; want max_iter, relax, out or one of Ipopt's`},
		{"out=/o'brien/a=b' max_iter=1e4", "", "10000 false [/o'brien/a=b']"},
		{`out='it's a b' relax`, "", "0 true [it's a b]"},
		{"max_iter=3 linear_solver ma27", `maxit="5" linear_solver="ma57" ma57_pivtol=1e-4 sb=yes`, "5 false [] [linear_solver ma57_pivtol]"},
		{"", "linear_solvr=ma27", `unknown option "linear_solvr"`},
		{"", "maxit=x", `option maxit="x": want a whole number`},
		{"", "obj_scaling_factor=-1", "change the objective's sense"},
		{"", "option_file_name=absent.opt", "cannot read the options"},
		{`out="a`, "", "a quote that is not closed"},
	} {
		var (
			limit int
			relax bool
			outs  []string
		)
		_, ignored, err := Options{Flags: []argv.Flag{
			{Name: "max-iter", Value: "N", Set: argv.Count(&limit)}, {Name: "relax", Set: argv.Switch(&relax)},
			{Name: "out", Value: "FILE", Set: argv.Append(&outs)},
		}, Texts: []string{c.text}, Words: strings.Fields(c.words)}.Set()
		got := fmt.Sprint(limit, relax, outs, ignored)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q and %q: got %q, want %q", c.text, c.words, got, c.want)
		}
	}
}
