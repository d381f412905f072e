package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
)

// Flags returns the flags that set the options.
func (o *Options) Flags() []argv.Flag {
	o.Format = Auto
	return []argv.Flag{
		argv.Choice("format", "the problem's format", o.Format.Set, "auto", "dimacs", "mps", "lp", "csv", "tntp", "nl"),
		{Name: "relax", Set: argv.Switch(&o.Relax), Usage: "MPS, LP, NL: take integer variables as continuous"},
		o.senseFlag("maximize", true), o.senseFlag("minimize", false),
		{Name: "nodes", Value: "FILE", Set: argv.Path(&o.Nodes), Usage: "CSV: the table of supplies and hubs, or of the nodes closed to through traffic"},
		{Name: "demands", Value: "[CLASS=]FILE", Set: o.files(&o.Demands),
			Usage: "CSV, DIMACS: the table or matrix of demands by origin and destination; repeatable"},
		{Name: "size", Value: "CLASS=SIZE", Set: byClass(&o.Sizes, nil, math.SmallestNonzeroFloat64, "CLASS=SIZE, such as truck=2.5"),
			Usage: "demands, trips: how much one unit of a class counts in an arc's flow; repeatable"},
		{Name: "greatest-share", Set: argv.Switch(&o.GreatestShare),
			Usage: "demands: find the greatest multiple of them all that fits"},
		{Name: "skip-unrouted", Set: argv.Switch(&o.SkipUnrouted),
			Usage: "demands, trips: set aside those that no route joins, and solve for the rest"},
		{Name: "unbalanced", Set: argv.Switch(&o.Unbalanced),
			Usage: "CSV, DIMACS: take the larger of total supply and total demand as only a limit"},
		{Name: "undirected", Set: argv.Switch(&o.Undirected), Usage: "CSV, DIMACS: make every arc two-way"},
		{Name: "source", Value: "NODE", Set: argv.Name(&o.Source, "node"),
			Usage: "CSV, DIMACS: send as much as possible from here to the sink, at the least cost"},
		{Name: "sink", Value: "NODE", Set: argv.Name(&o.Sink, "node"),
			Usage: "CSV, DIMACS: where the flow from --source goes"},
		{Name: "limit", Value: "COLUMN=AMOUNT", Set: limits(&o.Table.Limits),
			Usage: "CSV: keep the sum of that column times the flow within the amount; repeatable"},
		{Name: "column", Value: "NAME=HEADING", Set: pairs(&o.Table.Columns, `NAME=HEADING, such as capacity="Tonnes a day"`),
			Usage: "CSV: find a column under another heading; repeatable"},
		{Name: "header", Value: "A,B,...", Set: headings(&o.Table.Header),
			Usage: "CSV: the headings of a table of arcs that has none; spaces may then part its cells"},
		{Name: "sheet", Value: "TABLE=NAME", Set: pairs(&o.Table.Sheets, "TABLE=NAME, such as arcs=Routes"),
			Usage: "workbook: the sheet of arcs, nodes or demands; repeatable", Default: "by the headings"},
		{Name: "skip", Value: "NAME", Set: argv.Append(&o.Table.Skip),
			Usage: "CSV, workbook: pass over a column, a sheet, or the table at SHEET:CELL; repeatable"},
		{Name: "blank-cost", Value: "COST",
			Set:   numberIn(&o.Table.BlankCost, -math.MaxFloat64, math.Inf(1), "a number, or inf"),
			Usage: "CSV: the cost in an empty cell, such as 0, or inf for no route"},
		{Name: "delimiter", Value: "CHAR", Set: character(&o.Table.Delimiter),
			Usage: `CSV: what separates the cells, such as ";" or tab`},
		{Name: "decimal", Value: "CHAR", Set: character(&o.Table.Decimal), Usage: `CSV: the decimal mark, "." or ","`},
		{Name: "trips", Value: "[CLASS=]FILE", Set: o.files(&o.Trips),
			Usage:   "traffic: the trips, as a table, a matrix or TNTP; repeatable",
			Default: "NAME_trips.tntp beside NAME_net.tntp, or a GMNS folder's demand.csv"},
		{Name: "close-zones", Set: argv.Switch(&o.CloseZones),
			Usage: "traffic: let no route pass through a node at which trips start or end"},
		{Name: "toll-weight", Value: "[CLASS=]W", Set: byClass(&o.TollWeights, &o.TollWeight, 0, weight),
			Usage: "traffic: the time that a unit of toll is worth; repeatable"},
		{Name: "distance-weight", Value: "[CLASS=]W", Set: byClass(&o.DistanceWeights, &o.DistanceWeight, 0, weight),
			Usage: "traffic: the time that a unit of length is worth; repeatable"},
		{Name: "system-optimum", Set: argv.Switch(&o.SystemOptimum),
			Usage: "traffic: minimise the total travel time, and find the tolls for that"},
	}
}

const weight = "a number, 0 or more"

// byClass sets a class's number, or without a class the one for all, if there is such a thing.
func byClass(dst *map[string]float64, all **float64, least float64, form string) func(string) error {
	return func(value string) error {
		sign := strings.LastIndex(value, "=")
		if sign < 0 && all != nil {
			return numberIn(all, least, math.MaxFloat64, form)(value)
		}
		var v *float64
		if err := numberIn(&v, least, math.MaxFloat64, form)(strings.TrimSpace(value[sign+1:])); err != nil || sign < 1 {
			return errors.New("want " + form)
		}
		class := norm.NFC.String(strings.TrimSpace(value[:sign]))
		if earlier, given := (*dst)[class]; given && earlier != *v {
			return fmt.Errorf("%s is already given as %g", class, earlier)
		} else if *dst == nil {
			*dst = map[string]float64{}
		}
		(*dst)[class] = *v
		return nil
	}
}

func numberIn(dst **float64, least, most float64, form string) func(string) error {
	return func(value string) error {
		v, err := strconv.ParseFloat(value, 64)
		if err != nil || !(v >= least && v <= most) {
			return errors.New("want " + form)
		}
		*dst = &v
		return nil
	}
}

func limits(dst *[]table.Limit) func(string) error {
	return func(value string) error {
		sign := strings.LastIndex(value, "=")
		amount, err := strconv.ParseFloat(strings.TrimSpace(value[sign+1:]), 64)
		if sign < 1 || err != nil || !(amount > -network.Unlimited) {
			return errors.New("want COLUMN=AMOUNT, such as co2=2500")
		}
		*dst = append(*dst, table.Limit{Column: strings.TrimSpace(value[:sign]), Amount: amount})
		return nil
	}
}

func character(dst *rune) func(string) error {
	return func(value string) error {
		if value == "tab" || value == `\t` {
			value = "\t"
		}
		if utf8.RuneCountInString(value) != 1 {
			return errors.New("want one character")
		}
		*dst, _ = utf8.DecodeRuneInString(value)
		return nil
	}
}

func headings(dst *[]string) func(string) error {
	return func(value string) error {
		if *dst = strings.Split(value, ","); len(*dst) < 2 {
			return errors.New("want headings between commas, such as from,to,capacity,cost")
		}
		return nil
	}
}

func pairs(dst *map[string]string, form string) func(string) error {
	return func(value string) error {
		name, heading, ok := strings.Cut(value, "=")
		if !ok {
			return errors.New("want " + form)
		}
		if earlier, given := (*dst)[name]; given && earlier != heading {
			return fmt.Errorf("%s is already given as %q", name, earlier)
		}
		if *dst == nil {
			*dst = make(map[string]string)
		}
		(*dst)[name] = heading
		return nil
	}
}
