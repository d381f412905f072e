package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/numbers"
)

// changeHeadings are the columns of a table of changes.
var changeHeadings = []string{"scenario", "what", "name", "from", "to", "arc", "class", "value", "factor", "note"}

// changeSynonyms are other names of those columns.
var changeSynonyms = map[string]string{
	"node": "name", "row": "name", "column": "name", "origin": "from", "destination": "to", "link": "arc",
	"notes": "note", "comment": "note", "comments": "note", "description": "note", "remark": "note", "remarks": "note",
}

type changeReader struct {
	*grid.Table
	columns map[string]int
	numbers *numbers.Reader

	scenarios []sweep.Scenario
	places    map[string]int // of the scenarios, by name
}

// ReadChanges reads a table of what-ifs, in any form that [Read] takes. Its columns are scenario and what, any of name,
// from, to, arc and class, and value or factor: see [sweep.Change]. The lines of a scenario need not be next to each other.
// Of the options it heeds only Name, the warnings, Delimiter and Decimal. An error gives the line and the cause.
func ReadChanges(ctx context.Context, r io.Reader, opts *Options) ([]sweep.Scenario, error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	c := &changeReader{columns: map[string]int{}, places: map[string]int{}}
	if c.Table, err = f.findChanges(); err != nil {
		return nil, err
	}
	if err := c.assignColumns(); err != nil {
		return nil, c.RowError(err)
	}
	numeric := slices.DeleteFunc([]int{c.column("value"), c.column("factor")}, func(k int) bool { return k < 0 })
	c.numbers = numbers.NewReader(c.Table, byte(f.opts.Decimal), numeric)
	if err := c.Each(nil, c.readLine); err != nil {
		return nil, err
	}
	f.opts.Explain = nil
	(&reader{Table: c.Table, opts: f.opts}).report()
	return c.scenarios, nil
}

func changeHeading(cell []byte) string {
	heading := strings.ToLower(grid.Name(cell))
	if own, ok := changeSynonyms[heading]; ok {
		return own
	}
	return heading
}

func headsChanges(row *grid.Row, _ []byte) bool {
	var headings []string
	for k := range row.Width() {
		headings = append(headings, changeHeading(row.Cell(k)))
	}
	return slices.Contains(headings, "scenario") && slices.Contains(headings, "what")
}

// findChanges returns the one table with the header of changes.
func (f *source) findChanges() (found *grid.Table, err error) {
	const lack = "found no header with the columns scenario and what"
	if f.text != nil {
		t, err := grid.FromText(f.ctx, f.text, f.name(), byte(f.opts.Delimiter))
		if err != nil {
			return nil, err
		}
		if ok, err := t.FindHeader(headsChanges); ok || err != nil {
			return t, err
		}
		return nil, t.ErrorAt(1, lack)
	}
	for _, sheet := range f.sheets {
		// The whole sheet is the table, so that no scenario below an empty row is lost.
		t := grid.FromBlock(grid.Block{Rows: sheet.Rows}, f.name()+"["+sheet.Name+"]")
		if ok, _ := t.FindHeader(headsChanges); !ok || sheet.Hidden {
			continue
		} else if found != nil {
			return nil, fmt.Errorf("both %s and %s have changes; keep them on one sheet", found.Name, t.Name)
		}
		found = t
	}
	if found == nil {
		return nil, fmt.Errorf("%s: %s on any of %s", f.name(), lack, f.sheetNames())
	}
	return found, nil
}

// assignColumns refuses any heading that it does not know. A line that selects nothing applies to all, so a misspelt
// column that was passed over would change the whole problem.
func (c *changeReader) assignColumns() error {
	for k := range c.Row.Width() {
		heading := changeHeading(c.Row.Cell(k))
		switch other, taken := c.columns[heading]; {
		case heading == "" || heading == "note":
		case !slices.Contains(changeHeadings, heading):
			return fmt.Errorf("the heading %s is not one of %s", text.Quote(c.Row.Cell(k)), strings.Join(changeHeadings, ", "))
		case taken:
			return fmt.Errorf("both %s and %s are the column %s", text.Quote(c.Row.Cell(other)), text.Quote(c.Row.Cell(k)), heading)
		default:
			c.columns[heading] = k
		}
	}
	c.WarnOfUnheaded()
	return nil
}

func (c *changeReader) column(heading string) int {
	if k, ok := c.columns[heading]; ok {
		return k
	}
	return -1
}

func (c *changeReader) name(heading string) string { return grid.Name(c.Row.Cell(c.column(heading))) }

func (c *changeReader) readLine() (err error) {
	for _, heading := range changeHeadings {
		if err := c.Row.CheckKnown(c.column(heading)); err != nil {
			return err
		}
	}
	scenario := c.name("scenario")
	what, class, _ := strings.Cut(c.name("what"), ":") // as the arcs' own columns are headed
	change := sweep.Change{
		What:  sweep.What(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(what)), " ", "_")),
		Class: cmp.Or(c.name("class"), strings.TrimSpace(class)),
		Name:  c.name("name"), From: c.name("from"), To: c.name("to"), Place: c.Name + ":" + strconv.Itoa(c.Row.Line),
	}
	if scenario == "" {
		return errors.New("the cell scenario is empty; each line names its own")
	} else if change.What == "" {
		return errors.New("the cell what is empty")
	} else if class != "" && strings.TrimSpace(class) != change.Class {
		return fmt.Errorf("the line has two classes, %q and %q", class, change.Class)
	}
	if arc := strings.TrimSuffix(string(c.Value(c.column("arc"))), ".0"); arc != "" {
		if change.Arc, err = strconv.Atoi(arc); err != nil || change.Arc < 1 {
			return fmt.Errorf("the arc %s is not a place in the problem's file, counted from 1", text.Quote(arc))
		}
	}
	if err := c.readNumber(&change); err != nil {
		return err
	}
	k, ok := c.places[scenario]
	if !ok {
		k, c.places[scenario] = len(c.scenarios), len(c.scenarios)
		c.scenarios = append(c.scenarios, sweep.Scenario{Name: scenario})
	}
	c.scenarios[k].Changes = append(c.scenarios[k].Changes, change)
	return nil
}

func (c *changeReader) readNumber(change *sweep.Change) error {
	value, err := c.numbers.At(c.column("value"), "value", math.NaN())
	if err != nil {
		return err
	}
	factor, err := c.numbers.At(c.column("factor"), "factor", math.NaN())
	switch hasValue, hasFactor := !math.IsNaN(value), !math.IsNaN(factor); {
	case isSignedPercent(c.name("factor")):
		return fmt.Errorf("the factor %s is a rise or a fall; give what to multiply by, such as 1.2 or 0.8", c.name("factor"))
	case err != nil:
		return err
	case hasValue && hasFactor:
		return errors.New("the line has both a value and a factor; give one")
	case hasValue:
		change.Value = value
	case hasFactor:
		change.Value, change.Multiply = factor, true
	case change.What != sweep.Close:
		return errors.New("the line has neither a value nor a factor; give one")
	}
	return nil
}

func isSignedPercent(cell string) bool {
	return strings.HasSuffix(cell, "%") && strings.IndexAny(cell, "+-−") == 0
}
