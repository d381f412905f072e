package input

import "regexp"

// lpOpening matches first lines that only an LP file has: constraints with no objective, Gurobi's several objectives,
// and a comment or the objective in lp_solve's language, whose semicolons would otherwise suggest a table.
var lpOpening = regexp.MustCompile(`^(subject\s+to|such\s+that|s\.t\.)$|^/\*.*\*/$|^/\*[^,;\t|]*$|` +
	`^(min|max)(i[a-z]+)?(\s*:[^;]*;|\s+multi-objectives?$)`)

// opensLP reports that a file with this first line, in lower case, is for the LP reader to read or to name.
func opensLP(line string) bool { return lpOpening.MatchString(line) }
