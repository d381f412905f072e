package argv

import (
	"fmt"
	"strings"
	"testing"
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
		{"iter=3", "", `unknown option "iter"; want max_iter, relax or out`},
		{`out="a`, "", "a quote that is not closed"},
	} {
		var (
			limit int
			relax bool
			outs  []string
		)
		err := SetKeywords([]Flag{
			{Name: "max-iter", Value: "N", Set: Count(&limit)}, {Name: "relax", Set: Switch(&relax)},
			{Name: "out", Value: "FILE", Set: Append(&outs)},
		}, c.text, strings.Fields(c.words))
		got := fmt.Sprint(limit, relax, outs)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%q and %q: got %q, want %q", c.text, c.words, got, c.want)
		}
	}
}
