package main

import "testing"

func TestSenseFlags(t *testing.T) {
	const (
		byPuLP = "*SENSE:Maximize\nROWS\n N z\nCOLUMNS\n x z 3\nBOUNDS\n LO b x 1\n UP b x 4\nENDATA\n"
		asLP   = "min\n 3 x\nbounds\n 1 <= x <= 4\nend\n"
	)
	for _, c := range []struct {
		file, flag string
		want       float64
	}{{byPuLP, "-q", 12}, {byPuLP, "--minimize", 3}, {asLP, "-q", 3}, {asLP, "--maximize", 12}} {
		if got := piped(t, c.file, "solve", "-", "--json", c.flag).exits(0).object()["objective"]; got != c.want {
			t.Errorf("%s on %q: got %v, want %v", c.flag, c.file, got, c.want)
		}
	}
	dikin(t, "solve", feed, "--maximize", "--minimize").exits(2).logs("only one of")
	dikin(t, "solve", depots, "--maximize").exits(2).logs("for the mps and lp formats")
}

func TestOtherLPLanguagesAreNamed(t *testing.T) {
	for _, head := range []string{"/* Objective function */\n", ""} {
		piped(t, head+"max: 3x + 2y;\nc1: x + y <= 4;\nc2: x <= 3;\n", "solve", "-").exits(2).logs("lp_solve's LP format")
	}
	piped(t, "Minimize multi-objectives\n a: Priority=2\n x\n", "solve", "-").exits(2).logs("Gurobi's multi-objective")
}

func TestConvertWarnsOfOtherReaders(t *testing.T) {
	piped(t, "Maximize\n x\nBounds\n x <= 1\nEnd\n", "convert", "-", "-", "--to", "mps", "-q").exits(0).
		prints("OBJSENSE MAX").logs("GLPK will refuse")
	piped(t, "p min 2 1\na 1 2 -inf 4 1\n", "convert", "-", "-", "--to", "dimacs", "-q").exits(0).logs("LEMON will misread")
}
