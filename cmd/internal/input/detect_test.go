package input

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestDetect(t *testing.T) {
	const table = "from,to,cost\na,b,1\n"
	for _, c := range []struct {
		text        string
		named, want Format
	}{
		{strings.Repeat("c a, b, and more\n", 5000) + "P MIN 2 1\n", CSV, DIMACS},
		{"p\tmin\t2\t1\nn\t1\t5\nn\t2\t-5\n", Auto, DIMACS},
		{"a 1 2 0 5 1\n", Auto, DIMACS},
		{"* a, b\n* c, d\nNAME x\nOBJSENSE\n MAX\nROWS\n", LP, MPS},
		{"rows\n N cost\n", Auto, MPS},
		{"NAME cut short\n", Auto, MPS},
		{"\\ a, b\nMAXIMIZE\n" + strings.Repeat(" + x[1,2]\n", 20) + "Subject To\n", CSV, LP},
		{"MAXIMIZE\n" + strings.Repeat(" + x[1,2]\n", 500) + "Subject To\n", Auto, LP},
		{"min " + strings.Repeat("+ x ", 5000) + "\nst\n", Auto, LP},
		{"Minimize\n" + strings.Repeat(" + x\n", 500) + "Subject To\n", CSV, LP},
		{strings.Repeat("c "+strings.Repeat("x", 1<<10)+"\n", lastLook>>10) + "p min 2 1\n", Auto, DIMACS},
		{strings.Repeat(strings.Repeat(" ", 1<<10)+"\n", lastLook>>10) + "ROWS\n", MPS, MPS},
		{"Minimize\n obj: x\n", Auto, LP},
		{"~ a note\n<NUMBER OF ZONES> 2\n", Auto, TNTP},
		{"g3 1 1 0\t# problem a, b\n 2 1 1 0 1\t# vars, rows\n", CSV, NL},
		{"b9 0 1 0 0 1 0 4 0 496\n 2 1 1\n", Auto, NL},
		{"g\n2 1 1\n", Auto, NL},
		{"b2\t7\nb3\t8\n", Auto, CSV},
		{":\n" + table, Auto, CSV},
		{table, MPS, CSV},
		{"Roads of 2024\n\n" + table, Auto, CSV},
		{"Minimum cost roads\n" + table, CSV, CSV},
		{"name\tfrom\tto\nA1\ta\tb\n", Auto, CSV},
		{"from;to\n", Auto, CSV},
		{"from|to\na|b\n", Auto, CSV},
		{"anything\n", TNTP, TNTP},
	} {
		got, rest, err := detect(iotest.HalfReader(strings.NewReader(c.text)), c.named)
		if err != nil || got != c.want {
			t.Errorf("%.50q: %v, %v, want %v", c.text, got, err, c.want)
		} else if all, _ := io.ReadAll(rest); string(all) != c.text {
			t.Errorf("%.50q: detection changed the text", c.text)
		}
	}
}

func TestDetectSaysWhyItCannot(t *testing.T) {
	for text, want := range map[string]string{
		" \n\n":                              "empty",
		"Dear reader\n":                      "cannot tell what this is",
		"Minimum cost roads\nfrom,to\na,b\n": "starts like the lp format, but goes on like a table; name its format",
		"{\n\"version\": 1,\n\"x\": 2,\n":    "JSON",
		"%%MatrixMarket matrix array real\n": "Matrix Market",
		"<!DOCTYPE html>\n":                  "web page",
		"\x7fELF\x00\x00":                    "binary",
	} {
		if _, _, err := detect(strings.NewReader(text), Auto); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}
