package mps

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// chooseNames settles the names to write, which suit readers of the free form.
func (w *writer) chooseNames() {
	m, n := w.p.Dims()
	rows, columns := make([]string, m+1), make([]string, n)
	for i := range m {
		rows[i] = w.p.RowName(i)
	}
	rows[m] = cmp.Or(w.p.ObjectiveName, "OBJ")
	for j := range n {
		columns[j] = w.p.ColumnName(j)
	}
	makeWords(rows)
	makeWords(columns)
	w.objective, w.rows, w.columns = rows[m], rows[:m], columns
	// A set's name is optional, so some readers take one that a row or column shares for that row or column.
	w.rhsSet, w.rangeSet, w.boundSet = unused("RHS", rows), unused("RNG", rows), unused("BND", columns)
	long := func(name string) bool { return len(name) > nameWidth }
	w.free = slices.ContainsFunc(rows, long) || slices.ContainsFunc(columns, long)
}

// unused returns the stem, with a number if that is needed to tell it from the names.
func unused(stem string, names []string) string {
	taken := map[string]bool{}
	for _, name := range names {
		if strings.HasPrefix(name, stem) {
			taken[name] = true
		}
	}
	word := stem
	for k := 1; taken[word]; k++ {
		word = stem + strconv.Itoa(k)
	}
	return word
}

// makeWords turns names into distinct words. One that is a word already stays as it is, unless it is a repeat.
func makeWords(names []string) {
	taken := make(map[string]bool, len(names))
	var changed []int
	for k, name := range names {
		if taken[name] || wordOf(name) != name {
			changed = append(changed, k)
			continue
		}
		taken[name] = true
	}
	for _, k := range changed {
		word := wordOf(names[k])
		for taken[word] {
			word += "_" + strconv.Itoa(k+1)
		}
		names[k], taken[word] = word, true
	}
}

func wordOf(name string) string {
	// GLPK takes $ for a comment, Clp joins a lone sign to what follows, and both look for the marker.
	if name[0] == '$' || name == "+" || name == "-" || strings.HasPrefix(name, "'MARKER'") {
		name = "_" + name
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.IsSpace(c) {
			return '_'
		}
		return c
	}, name)
}
