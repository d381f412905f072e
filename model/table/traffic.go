package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/internal/numbering"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table/internal/grid"
	"github.com/dikin-go/dikin/model/table/internal/headings"
	"github.com/dikin-go/dikin/model/traffic"
)

// The usual numbers in the travel time of the US Bureau of Public Roads.
const usualB, usualPower = 0.15, 4

// ErrRoads is the cause of [Read] refusing a table that is meant for [ReadTraffic].
var ErrRoads = headings.ErrRoads

var linkForm = form{
	Layout: headings.Layout{
		Roles: []headings.Role{
			headings.From, headings.To, headings.Capacity, headings.FreeFlowTime, headings.B, headings.Power, headings.Cost,
			headings.Toll, headings.Length, headings.Preload, headings.Directed, headings.ReverseCapacity,
		},
		ByClass:  []headings.Role{headings.Cost, headings.Toll},
		Required: [][]headings.Role{{headings.From}, {headings.To}, {headings.Capacity}, {headings.FreeFlowTime}},
		Wanted:   "from, to, capacity and free_flow_time",
	},
	sheet: arcForm.sheet,
}

var zoneForm = form{
	Layout: headings.Layout{
		Roles:    []headings.Role{headings.Node, headings.Through},
		Required: [][]headings.Role{{headings.Node}, {headings.Through}}, Wanted: "node and through",
	},
	sheet: nodeForm.sheet,
}

// linkReader keeps the nodes' names in its network, which gets no arcs.
type linkReader struct {
	*arcReader
	links, reverses []traffic.Link
	reversed        []int // the link of each reverse
}

// ReadTraffic reads a table of roads, in any form that [Read] takes. It has the columns from, to, capacity and
// free_flow_time, and any of b, power, cost, toll, length, preload, directed and reverse_capacity. A class may have its
// own cost:CLASS and toll:CLASS. The links keep their order, and the reverses of two-way links follow them all. There
// are no trips yet; see [ReadTrips].
func ReadTraffic(ctx context.Context, r io.Reader, opts *Options) (*traffic.Network, error) {
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	s, err := f.openArcs(&linkForm)
	if err != nil {
		return nil, err
	}
	d := &linkReader{arcReader: newArcReader(s)}
	if !s.has(headings.B) || !s.has(headings.Power) {
		s.Warn("without a column of its own, b is %g and power is %d", usualB, usualPower)
	}
	if err := s.each(d.isTotals, d.link); err != nil {
		return nil, err
	}
	if err := f.checkRest(d.net); err != nil {
		return nil, err
	}
	s.report()
	return d.roads(), nil
}

func (d *linkReader) link() (err error) {
	var l traffic.Link
	if l.From, err = d.node(headings.From); err != nil {
		return err
	}
	if l.To, err = d.node(headings.To); err != nil {
		return err
	}
	if len(d.value(headings.FreeFlowTime)) == 0 {
		return errors.New("the cell free_flow_time is empty")
	}
	for _, n := range [...]struct {
		role      headings.Role
		dst       *float64
		byDefault float64
	}{
		{headings.Capacity, &l.Capacity, math.Inf(1)}, {headings.FreeFlowTime, &l.FreeFlowTime, 0},
		{headings.B, &l.B, usualB}, {headings.Power, &l.Power, usualPower}, {headings.Cost, &l.Cost, 0},
		{headings.Toll, &l.Toll, 0}, {headings.Length, &l.Length, 0}, {headings.Preload, &l.Preload, 0},
	} {
		if *n.dst, err = d.number(n.role, n.byDefault); err != nil {
			return err
		}
	}
	twoWay, capacity, err := d.direction()
	if err = cmp.Or(err, l.Validate(), d.readClasses()); err != nil {
		return err
	}
	if d.links = append(d.links, l); !twoWay && !d.opts.Undirected {
		return nil
	}
	if l.From, l.To = l.To, l.From; !math.IsNaN(capacity) {
		l.Capacity = capacity
	}
	d.reverses, d.reversed = append(d.reverses, l), append(d.reversed, len(d.links)-1)
	return l.Validate()
}

func (d *linkReader) roads() *traffic.Network {
	roads := &traffic.Network{Name: d.opts.Name}
	numbers := numbering.Add(roads, namesFrom(d.net, 0))
	roads.Links = append(d.links, d.reverses...)
	for k := range roads.Links {
		l := &roads.Links[k]
		l.From, l.To = numbers[l.From], numbers[l.To]
	}
	for k, own := range d.columns.ByClass {
		values := d.byClass[k]
		for _, j := range d.reversed {
			values = append(values, values[j])
		}
		i := slices.IndexFunc(roads.Classes, func(c traffic.Class) bool { return c.Name == own.Class })
		if i < 0 {
			i, roads.Classes = len(roads.Classes), append(roads.Classes, traffic.Class{Name: own.Class})
		}
		if own.Role == headings.Toll {
			roads.Classes[i].Tolls = values
		} else {
			roads.Classes[i].Costs = values
		}
	}
	return roads
}

func namesFrom(net *network.Network, first int) (names []string) {
	for nodes, _ := net.Dims(); first < nodes; first++ {
		names = append(names, net.NodeName(first))
	}
	return names
}

// directory has names for a road network's nodes, in a network without arcs, and their numbers.
type directory struct {
	names   *network.Network
	numbers []int
	zones   int // at the start
}

func (d *directory) add(name string, number int) {
	if d.names.Node(name) == len(d.numbers) {
		d.numbers = append(d.numbers, number)
	}
}

// newDirectory lists zones, and then the nodes whose names are no zone's.
func newDirectory(roads *traffic.Network, zones map[int]string) *directory {
	d := &directory{names: network.New()}
	for _, number := range slices.Sorted(maps.Keys(zones)) {
		d.add(zones[number], number)
	}
	d.zones = len(d.numbers)
	for _, l := range roads.Links {
		d.add(roads.NodeName(l.From), l.From)
		d.add(roads.NodeName(l.To), l.To)
	}
	for _, number := range slices.Sorted(maps.Keys(roads.Names)) {
		d.add(roads.Names[number], number)
	}
	return d
}

// firstNode returns the first end of a demand that is a node and no zone, if there is one.
func (d *directory) firstNode(demands []commodity.Demand) string {
	for _, demand := range demands {
		for _, end := range [...]int{demand.Origin, demand.Destination} {
			if end >= d.zones && end < len(d.numbers) {
				return d.names.NodeName(end)
			}
		}
	}
	return ""
}

// ReadTrips reads trips, as [ReadDemands] reads demands but with no penalties, between the zones of a network that has
// its links. A name that is no zone's is taken as a node's. Only [Options.AddEnds] changes the network, by naming more
// nodes.
func ReadTrips(ctx context.Context, r io.Reader, roads *traffic.Network, opts *Options) ([]traffic.Trip, error) {
	if roads == nil {
		return nil, errors.New("table: the network is nil")
	}
	zones := newDirectory(roads, roads.Zones)
	demands, err := ReadDemands(ctx, r, zones.names, opts)
	if err != nil {
		return nil, err
	}
	o := *cmp.Or(opts, &Options{})
	if end := zones.firstNode(demands); roads.Zones != nil && end != "" {
		o.warn(fmt.Errorf("%s: some trips end at names that no zone has, such as %s, and those are taken as nodes",
			cmp.Or(o.Name, "input"), text.Quote(end)))
	}
	zones.numbers = append(zones.numbers, numbering.Add(roads, namesFrom(zones.names, len(zones.numbers)))...)
	trips := make([]traffic.Trip, len(demands))
	for k, d := range demands {
		if d.Optional {
			return nil, fmt.Errorf("%s: the trips from %s to %s have a penalty, and trips are never left unmet",
				cmp.Or(o.Name, "input"), zones.names.NodeName(d.Origin), zones.names.NodeName(d.Destination))
		}
		trips[k] = traffic.Trip{Origin: zones.numbers[d.Origin], Destination: zones.numbers[d.Destination], Volume: d.Amount, Class: d.Class}
	}
	return trips, nil
}

// ReadNoThrough reads a table with the columns node and through, and returns the nodes that say no, for
// [traffic.Network.NoThrough].
func ReadNoThrough(ctx context.Context, r io.Reader, roads *traffic.Network, opts *Options) (closed []int, err error) {
	if roads == nil {
		return nil, errors.New("table: the network is nil")
	}
	f, err := newSource(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	s, err := f.open(&zoneForm)
	if err != nil {
		return nil, err
	}
	nodes := newDirectory(roads, nil)
	d := &nodeReader{reader: s, net: nodes.names}
	err = s.each(d.isTotals, func() error {
		name := grid.Name(s.cell(headings.Node))
		d.tellPlace(name)
		through, err := s.yes(headings.Through, true)
		if node, known := nodes.names.Lookup(name); !known {
			s.Warn("no link touches node %s%s", text.Quote(name), suggest(nodes.names, name, func(int) bool { return true }))
		} else if !through {
			closed = append(closed, nodes.numbers[node])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	s.report()
	return closed, nil
}
