package dimacs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dikin-go/dikin/internal/number"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/network"
)

// Options control reading. A nil *Options means the defaults.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of anything that is read but may be a mistake.
	Warn func(message string)
}

// The header's count of arcs is trusted only so far as the file has borne it out: room is made for up to firstRoom
// arcs at once, and then for roomGrowth times as many as have been read.
const (
	firstRoom  = 1 << 16
	roomGrowth = 4
)

type problemKind int

const (
	minCost problemKind = iota
	maxFlow
	assignment
)

type reader struct {
	*text.Scanner

	net         *network.Network
	kind        problemKind
	headerLine  int
	nodes, arcs int // as the header has them
	read, room  int // the arcs so far, and those there is room for

	supplies     []supply
	left         map[int]bool // the nodes that an assignment problem lists
	source, sink int

	noLimit                 float64 // the capacity that a comment declares to stand for none, or 0
	uncapped, firstUncapped int     // the arcs whose capacity is below their lower bound, and the line of the first
}

// Read reads a network, which may be compressed. Node i of the file has the name i and the index i-1, and the arcs
// keep their order. An error gives the line and the cause.
func Read(ctx context.Context, r io.Reader, opts *Options) (*network.Network, error) {
	opts = cmp.Or(opts, &Options{})
	s, err := text.NewScanner(ctx, r, opts.Name)
	if err != nil {
		return nil, err
	}
	s.Warn = opts.Warn
	d := &reader{Scanner: s, source: -1, sink: -1}
	var fields [][]byte
	for d.Scan() {
		line := d.Line()
		for len(line) > 0 && line[0] <= ' ' {
			line = line[1:]
		}
		if len(line) == 0 || line[0]|lowerCase == 'c' {
			if d.net == nil && d.noLimit == 0 {
				d.noLimit = noLimitOf(line)
			}
			d.PassOver()
			continue
		}
		fields = text.Fields(fields, line)
		if err := d.record(fields); err != nil {
			return nil, d.Errorf("%w", err)
		}
	}
	if err := d.Err(); err != nil {
		return nil, err
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	d.net.Name = opts.Name
	return d.net, nil
}

// lowerCase is the bit that turns an ASCII letter to lower case.
const lowerCase = 0x20

func (d *reader) record(fields [][]byte) error {
	switch letter := fields[0][0] | lowerCase; {
	case len(fields[0]) > 1 || letter != 'a' && letter != 'n' && letter != 'p':
		return fmt.Errorf("a DIMACS line starts with c, p, n or a, not %s", text.Quote(fields[0]))
	case letter == 'p':
		return d.header(fields[1:])
	case d.net == nil:
		return errors.New(`the problem line, such as "p min NODES ARCS", must come before nodes and arcs`)
	case letter == 'n':
		return d.node(fields[1:])
	}
	return d.arc(fields[1:])
}

func (d *reader) header(fields [][]byte) (err error) {
	if d.net != nil {
		return fmt.Errorf("a second problem line; the first is line %d", d.headerLine)
	}
	if len(fields) != 3 {
		return wrongCount("p min|max|asn NODES ARCS", fields)
	}
	switch strings.ToLower(string(fields[0])) {
	case "min":
		d.kind = minCost
	case "max":
		d.kind = maxFlow
	case "asn":
		d.kind, d.left = assignment, map[int]bool{}
	default:
		return fmt.Errorf("the problem type %s is not min, max or asn", text.Quote(fields[0]))
	}
	if d.nodes, err = count("nodes", fields[1], 1, network.MaxNodes); err != nil {
		return err
	}
	if d.arcs, err = count("arcs", fields[2], 0, network.MaxArcs); err != nil {
		return err
	}
	d.net, d.headerLine = network.NewNumbered(d.nodes), d.Number()
	return nil
}

func count(what string, field []byte, least, most int) (int, error) {
	n, err := text.ParseInt(field)
	switch {
	case err != nil:
		return 0, fmt.Errorf("the number of %s: %w", what, err)
	case n < least:
		return 0, fmt.Errorf("the number of %s is %d, want at least %d", what, n, least)
	case n > most:
		return 0, fmt.Errorf("%d %s are more than the limit of %d", n, what, most)
	}
	return n, nil
}

// arcForms give, for each kind of problem, an arc's line and the meaning of the numbers after its ends.
var arcForms = [...]struct {
	form     string
	numbers  []string
	required int
}{
	minCost:    {"a TAIL HEAD LOW CAP COST [Q]", []string{"lower bound", "capacity", "cost", "quadratic cost"}, 3},
	maxFlow:    {"a TAIL HEAD CAP", []string{"capacity"}, 1},
	assignment: {"a TAIL HEAD COST", []string{"cost"}, 1},
}

func (d *reader) arc(fields [][]byte) (err error) {
	form := &arcForms[d.kind]
	if numbers := len(fields) - 2; numbers < form.required || numbers > len(form.numbers) {
		return wrongCount(form.form, fields)
	}
	if d.read == d.arcs {
		return fmt.Errorf("more arcs than the %d that line %d declares", d.arcs, d.headerLine)
	}
	var a network.Arc
	if a.From, err = d.nodeIndex(fields[0]); err != nil {
		return err
	}
	if a.To, err = d.nodeIndex(fields[1]); err != nil {
		return err
	}
	var v [4]float64
	for k, field := range fields[2:] {
		if v[k], err = text.ParseFloat(field); err != nil {
			return fmt.Errorf("the %s: %w", form.numbers[k], err)
		}
	}
	switch d.kind {
	case minCost:
		a.Lower, a.Capacity, a.Cost, a.Curve = v[0], v[1], v[2], network.Quadratic(v[3])
	case maxFlow:
		a.Capacity = v[0]
	case assignment:
		if !d.left[a.From] || d.left[a.To] {
			return fmt.Errorf("an assignment's arc must lead from a node that an earlier n line lists to one that "+
				"none does, unlike this one from %d to %d", a.From+1, a.To+1)
		}
		a.Capacity, a.Cost = 1, v[0]
	}
	return d.add(&a)
}

func (d *reader) add(a *network.Arc) error {
	if d.noLimit > 0 && a.Capacity == d.noLimit && d.kind != assignment {
		a.Capacity = network.Unlimited
	}
	if a.Capacity < a.Lower && number.Crossed(a.Lower, a.Capacity) {
		a.Capacity = network.Unlimited
		d.uncapped++
		if d.uncapped == 1 {
			d.firstUncapped = d.Number()
		}
	}
	if err := a.Validate(); err != nil {
		return err
	}
	if d.read == d.room {
		// Counting down from the header's figure makes the last step land on it, with the least garbage before.
		for d.room = d.arcs; d.room > firstRoom && d.room/roomGrowth > d.read; {
			d.room /= roomGrowth
		}
		d.net.Reserve(d.room)
	}
	d.net.AddArc(*a)
	d.read++
	return nil
}

func (d *reader) nodeIndex(field []byte) (int, error) {
	number, err := text.ParseInt(field)
	if err != nil {
		return 0, fmt.Errorf("the node: %w", err)
	}
	if number < 1 || number > d.nodes {
		return 0, fmt.Errorf("node %d is outside the range 1 to %d that line %d declares", number, d.nodes, d.headerLine)
	}
	return number - 1, nil
}

func wrongCount(form string, fields [][]byte) error {
	return fmt.Errorf("the line has %d fields, and should read %q", len(fields)+1, form)
}

func (d *reader) finish() error {
	switch {
	case d.net == nil:
		return d.Errorf(`the file has no problem line, such as "p min NODES ARCS"`)
	case d.read < d.arcs:
		return d.Errorf("the file ends after %d of the %d arcs that line %d declares", d.read, d.arcs, d.headerLine)
	case d.uncapped == 1:
		d.WarnAt(d.firstUncapped, "the capacity is below the lower bound, which is taken to mean no limit")
	case d.uncapped > 1:
		d.WarnAt(d.firstUncapped, "the capacity is below the lower bound, which is taken to mean no limit "+
			"(%d arcs in all)", d.uncapped)
	}
	return d.finishNodes()
}
