package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

const (
	// The start of a file is examined in growing pieces, since comments or a long objective may hide what it is.
	firstLook, lastLook = 4 << 10, 16 << 20
	// longLine is the length at which a line may be endless, and is left to the reader and its limit.
	longLine = 1 << 20
	// enoughLines is the number of lines, other than comments, after which more would tell nothing new.
	enoughLines = 50
	// lineStart is as much of a line as can hold a keyword.
	lineStart = 256

	delimiters = ",;\t|"

	useFormat = "name its format with --format (dimacs, mps, lp, csv, tntp or nl)"
)

// detect finds the format of decoded text, and returns a reader of all of that text. The content decides. The
// format that is named, by an extension or otherwise, serves only where the content does not.
func detect(r io.Reader, named Format) (Format, io.Reader, error) {
	var head bytes.Buffer
	for size := int64(firstLook); ; size *= 8 {
		_, err := io.CopyN(&head, r, size-int64(head.Len()))
		if err != nil && !errors.Is(err, io.EOF) {
			return Auto, nil, err
		}
		whole := err != nil
		c := gatherClues(head.Bytes(), whole)
		lastLine := head.Len() - bytes.LastIndexAny(head.Bytes(), "\r\n")
		if whole || size >= lastLook || lastLine > longLine || c.sure != Auto || c.lines >= enoughLines {
			if whole && c.lines == 0 && c.commented == Auto {
				return Auto, nil, errors.New("the file is empty")
			}
			format, err := c.decide(named)
			return format, io.MultiReader(&head, r), err
		}
	}
}

// clues are what the first lines of a file suggest.
type clues struct {
	sure      Format // set by a line that only one format has
	likely    Format // set by the first line
	commented Format // set by the mark of the latest comment
	table     bool   // two lines in a row have the same number of cells

	first string // line, other than comments
	lines int
	cuts  [len(delimiters)]int // the count of each delimiter in the last line
}

func gatherClues(head []byte, whole bool) *clues {
	c := &clues{sure: Auto, likely: Auto, commented: Auto}
	for len(head) > 0 && c.sure == Auto && c.lines < enoughLines {
		end := bytes.IndexAny(head, "\r\n")
		if end < 0 && !whole && len(head) < lineStart {
			break
		} else if end < 0 {
			end = len(head)
		}
		c.add(head[:end])
		head = head[min(end+1, len(head)):]
	}
	return c
}

func (c *clues) add(line []byte) {
	start := strings.ToLower(strings.TrimSpace(string(line[:min(len(line), lineStart)])))
	words := strings.Fields(start)
	if len(words) == 0 {
		return
	}
	if format := c.commentOf(words[0]); format != Auto {
		c.commented = format
		return
	}
	c.lines++
	if c.lines == 1 {
		c.first, c.likely = start, opening(words)
	}
	switch {
	case len(words) == 4 && words[0] == "p" && !isNumber(words[1]) && isNumber(words[2]) && isNumber(words[3]):
		c.sure = DIMACS
	case c.likely == NL && c.lines == 2 && len(words) >= 3 && !slices.ContainsFunc(words[:3], isNotCount):
		c.sure = NL
	case c.likely == NL && c.lines == 2:
		c.likely = Auto
	case start == "rows" && c.likely != LP:
		c.sure = MPS
	case strings.HasPrefix(start, "<number of") || strings.HasPrefix(start, "<end of metadata"):
		c.sure = TNTP
	case c.lines == 1 && slices.Contains([]string{"minimize", "minimise", "maximize", "maximise"}, start):
		c.sure = LP
	case c.lines == 1 && lpOpening.MatchString(start):
		c.sure = LP
	case c.likely == LP && c.lines > 1 && isLPSection(words):
		c.sure = LP
	}
	c.countCells(bytes.TrimLeft(line, " \t"))
}

// commentOf returns the format in which a line that starts with this word is a comment, or Auto.
func (c *clues) commentOf(word string) Format {
	switch {
	case word == "c" && (c.lines == 0 || c.likely == DIMACS):
		return DIMACS
	case word[0] == '*':
		return MPS
	case word[0] == '\\':
		return LP
	case word[0] == '~':
		return TNTP
	}
	return Auto
}

func (c *clues) countCells(line []byte) {
	// An objective may have tabs, and commas in its names, but it has signs too.
	if c.likely == LP && bytes.ContainsAny(line, "+-") {
		return
	}
	for k := range c.cuts {
		cuts := bytes.Count(line, []byte{delimiters[k]})
		c.table = c.table || cuts > 0 && cuts == c.cuts[k]
		c.cuts[k] = cuts
	}
}

// opening returns the format whose files may start with these words.
func opening(words []string) Format {
	keyword, _, _ := strings.Cut(words[0], ":")
	switch keyword {
	case "min", "minimize", "minimise", "minimum", "max", "maximize", "maximise", "maximum":
		return LP
	case "name", "objsense", "objname":
		return MPS
	case "p":
		return DIMACS
	case "n", "a":
		if len(words) > 2 && isNumber(words[1]) {
			return DIMACS
		}
	}
	// The letter of a text or a binary file, and a number of options.
	if letter := keyword[:min(len(keyword), 1)]; (letter == "g" || letter == "b") && !isNotCount(keyword[1:]) &&
		(len(words) == 1 || words[1][0] == '#' || !isNotCount(words[1])) {
		return NL
	}
	return Auto
}

func isNotCount(word string) bool { return strings.Trim(word, "0123456789") != "" }

func isLPSection(words []string) bool {
	if len(words) > 1 && (words[0] == "subject" && strings.HasPrefix(words[1], "to") || words[0] == "such") {
		return true
	}
	word := strings.TrimRight(words[0], ":")
	return len(words) == 1 && slices.Contains([]string{"st", "s.t.", "st.", "bounds", "end"}, word)
}

func isNumber(word string) bool { return strings.ContainsAny(word[:1], "0123456789+-") }

func (c *clues) decide(named Format) (Format, error) {
	switch {
	case c.sure != Auto:
		return c.sure, nil
	case c.lines == 0 && c.commented != Auto:
		return c.commented, nil
	case foreign(c.first) != "":
		return Auto, fmt.Errorf("this is %s, and not a problem in a format that Dikin reads", foreign(c.first))
	case c.table && c.likely == Auto:
		return CSV, nil
	case c.table && c.likely == MPS && named != MPS: // a column headed "name", since there is no ROWS
		return CSV, nil
	case c.table && (named == CSV || named == c.likely):
		return named, nil
	case c.table:
		return Auto, fmt.Errorf("it starts like the %s format, but goes on like a table; %s", c.likely, useFormat)
	case c.likely != Auto && named != CSV:
		return c.likely, nil
	case named != Auto:
		return named, nil
	case strings.ContainsAny(c.first, delimiters):
		return CSV, nil
	}
	return Auto, errors.New(`cannot tell what this is: there is no "p" line (DIMACS), ROWS (MPS), Minimize or ` +
		"Maximize (LP), <NUMBER OF ...> (TNTP), .nl header or table (CSV) near its start; " + useFormat)
}

// foreign names the kinds of file that people give by mistake.
func foreign(first string) string {
	switch {
	case strings.HasPrefix(first, "{"):
		return "JSON, perhaps a solution"
	case strings.HasPrefix(first, "kind,name,from,to,flow,"), strings.HasPrefix(first, "kind,name,value,reduced_cost"):
		return "a solution"
	case strings.HasPrefix(first, "%%matrixmarket"):
		return "a Matrix Market matrix"
	case strings.HasPrefix(first, "<!doctype"), strings.HasPrefix(first, "<html"), strings.HasPrefix(first, "<?xml"):
		return "a web page or XML"
	case strings.HasPrefix(first, "version https://git-lfs"):
		return "a Git LFS pointer"
	case strings.Contains(first, "\x00"):
		return "binary data"
	}
	return ""
}

// lpOpening matches first lines, in lower case, that only an LP file has: constraints with no objective, Gurobi's
// several objectives, and a comment or the objective in lp_solve's language, whose semicolons would suggest a table.
var lpOpening = regexp.MustCompile(`^(subject\s+to|such\s+that|s\.t\.)$|^/\*.*\*/$|^/\*[^,;\t|]*$|` +
	`^(min|max)(i[a-z]+)?(\s*:[^;]*;|\s+multi-objectives?$)`)
