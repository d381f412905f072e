package tntp

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/traffic"
)

// columns are the fields of a link, as the collection's files name them. The first requiredColumns must be there.
var columns = []string{
	"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type",
}

const requiredColumns = 7

type linkReader struct {
	*file
	net      *traffic.Network
	declared int // the number of links, or -1
	fields   [][]byte
	width    int // of the first link's line
	headed   int // the number of columns that a comment above the links names

	closed, firstClosed int // the number of closed links, and the line of the first
}

// Read reads a network file, which may be compressed. The network has no trips yet; see [ReadTrips].
// An error gives the line and the cause.
func Read(ctx context.Context, r io.Reader, opts *Options) (*traffic.Network, error) {
	f, err := open(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	d := &linkReader{file: f, net: &traffic.Network{Name: cmp.Or(opts, &Options{}).Name}}
	more := f.next()
	if err := d.header(); err != nil {
		return nil, err
	}
	for ; more; more = f.next() {
		if err := d.link(); err != nil {
			return nil, f.Errorf("%w", err)
		}
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	return d.net, nil
}

func (d *linkReader) header() (err error) {
	if d.err != nil {
		return d.err
	}
	if t, ok := d.tags[tagTotal]; ok && d.tags[tagLinks].line == 0 {
		return d.ErrorAt(t.line, "this file has trips, and a network file is needed; its name usually ends in _net.tntp")
	}
	if d.declared, err = d.count(tagLinks); err != nil {
		return err
	}
	if d.declared < 0 {
		return d.Errorf("the header has no <%s>", tagLinks)
	}
	if d.net.FirstThruNode, err = d.count(tagThru); err != nil {
		return err
	}
	d.net.FirstThruNode = max(d.net.FirstThruNode, 0)
	if d.net.TollWeight, err = d.amount(tagToll); err != nil {
		return err
	}
	if d.net.DistanceWeight, err = d.amount(tagDistance); err != nil {
		return err
	}
	return d.heading()
}

// heading reads the comment that names the columns, if there is one. The format fixes their order, so a file that
// names them in another would be misread.
func (d *linkReader) heading() error {
	heading := bytes.ToLower(d.comment)
	if !bytes.Contains(heading, []byte(columns[0])) {
		return nil
	}
	for k, name := range text.Fields(nil, heading) {
		switch usual := slices.Index(columns, string(name)); {
		case usual == k:
			d.headed = k + 1
		case usual >= 0:
			return d.Errorf("the heading has %s in column %d, and the columns must be %s",
				columns[usual], k+1, strings.Join(columns, " "))
		}
	}
	return nil
}

func (d *linkReader) link() (err error) {
	record, rest, _ := bytes.Cut(d.data, []byte(";"))
	if len(rest) > 0 {
		return fmt.Errorf("%s follows the ; that ends the link", text.Quote(rest))
	}
	d.fields = text.Fields(d.fields, record)
	if len(d.net.Links) == 0 || len(d.fields) < d.width {
		d.fillClosedLink(record)
	}
	if len(d.net.Links) == 0 {
		d.width = len(d.fields)
	}
	switch {
	case len(d.fields) < max(d.width, d.headed) && emptyColumn(record) != "":
		return fmt.Errorf("the %s is missing", emptyColumn(record))
	case len(d.fields) < requiredColumns:
		return fmt.Errorf("the line has %d fields, and a link has at least %s",
			len(d.fields), strings.Join(columns[:requiredColumns], " "))
	case len(d.fields) != d.width:
		return fmt.Errorf("the line has %d fields, and the first link has %d", len(d.fields), d.width)
	case len(d.net.Links) == d.declared:
		return fmt.Errorf("more links than the %d that line %d declares", d.declared, d.tags[tagLinks].line)
	}
	var l traffic.Link
	if l.From, err = parseNode(columns[0], d.fields[0]); err != nil {
		return err
	}
	if l.To, err = parseNode(columns[1], d.fields[1]); err != nil {
		return err
	}
	for k, v := range [...]*float64{2: &l.Capacity, &l.Length, &l.FreeFlowTime, &l.B, &l.Power, nil, &l.Toll} {
		if v == nil || k >= len(d.fields) {
			continue
		}
		if *v, err = text.ParseFloat(d.fields[k]); err != nil {
			return fmt.Errorf("the %s: %w", columns[k], err)
		}
	}
	if l.Closed() {
		d.closed++
		if d.closed == 1 {
			d.firstClosed = d.Number()
		}
	}
	d.net.Links = append(d.net.Links, l)
	return l.Validate()
}

// fillClosedLink completes the fields of a link that has a capacity of 0 and blanks between later tabs.
func (d *linkReader) fillClosedLink(record []byte) {
	const capacity, time = 2, 4
	cells := bytes.Split(bytes.TrimSpace(record), []byte("\t"))
	if len(cells) <= len(d.fields) || len(cells) < requiredColumns || len(cells) > len(columns) ||
		d.headed > 0 && len(d.fields) >= d.headed {
		return
	}
	if v, err := text.ParseFloat(bytes.TrimSpace(cells[capacity])); err != nil || v != 0 {
		return
	}
	for k := range cells {
		if cells[k] = bytes.TrimSpace(cells[k]); len(cells[k]) == 0 && k > capacity {
			cells[k] = []byte("0")
		}
	}
	cells[time] = []byte("inf")
	d.fields = cells
}

// emptyColumn returns the first column that has nothing between its tabs, if any.
func emptyColumn(record []byte) string {
	record = bytes.TrimSpace(record) // the last columns may be empty
	before, _, found := bytes.Cut(record, []byte("\t\t"))
	k, tabs := bytes.Count(before, []byte("\t"))+1, bytes.Count(record, []byte("\t"))
	if found && k < len(columns) && tabs < len(columns) {
		return columns[k]
	}
	return ""
}

func (d *linkReader) finish() error {
	switch links := len(d.net.Links); {
	case d.err != nil:
		return d.err
	case links < d.declared:
		return d.Errorf("the file ends after %d of the %d links that line %d declares",
			links, d.declared, d.tags[tagLinks].line)
	case links == 0:
		return d.Errorf("the file has no links")
	}
	declared, err := d.count(tagNodes)
	if err != nil {
		return err
	}
	// Nodes may have any numbers, and some may have no link, so only too many of them is a mistake.
	nodes := map[int]bool{}
	for _, l := range d.net.Links {
		nodes[l.From], nodes[l.To] = true, true
	}
	if declared >= 0 && len(nodes) > declared {
		return d.ErrorAt(d.tags[tagNodes].line, "<%s> is %d, and the links have %d", tagNodes, declared, len(nodes))
	}
	if d.closed > 0 {
		d.WarnAt(d.firstClosed, "the link is taken as closed, since its free-flow time is infinite or its capacity "+
			"is 0 (%d in all)", d.closed)
	}
	return nil
}
