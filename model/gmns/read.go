package gmns

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/internal/numbering"
	"github.com/dikin-go/dikin/model/traffic"
)

// The numbers of the US Bureau of Public Roads, since the specification has no travel time under load.
const usualB, usualPower = 0.15, 4

// Options control reading. A nil *Options, and each zero field, means the default.
type Options struct {
	// Name is the folder's name, for messages.
	Name string
	// Warn is told of anything that is read but may be a mistake.
	Warn func(message string)
	// Place is told where each node is, and whether x and y are a longitude and a latitude.
	Place func(node string, x, y float64, degrees bool)
}

type reader struct {
	folder
	opts   Options
	config config
	uses   *uses
	net    *traffic.Network

	nodes    []node
	numbers  map[string]int // of each node_id
	places   map[int][2]float64
	measured int // the links whose length is that of a straight line
	// links has the one or two directions of each link_id, and allowed the uses of each direction.
	links   map[string][]int
	allowed []string
}

type node struct {
	id, zone string
	centroid bool
}

// Read reads the network in a folder. An error gives the table, the line and the cause.
//
// The links keep their order. After them come the reverses of those that are not directed, and then any connectors. A
// link's free-flow time is its length over its free_speed, and its capacity that of a lane times its lanes. B and Power
// are 0.15 and 4, unless it has vdf_alpha and vdf_beta. Each use and group of uses is a class, which keeps to the links
// and movements that allow it. At a node with movements, every other turn is banned.
//
// A zone is its centroid, which is closed to through traffic, or else the node that has its id, or else its only node.
// A zone of several such nodes gets one more, with a connector of no time to and from each.
func Read(ctx context.Context, files fs.FS, opts *Options) (_ *traffic.Network, err error) {
	if files == nil {
		return nil, errors.New("gmns: the folder is nil")
	}
	d := &reader{opts: *cmp.Or(opts, &Options{}), numbers: map[string]int{}, links: map[string][]int{}, places: map[int][2]float64{}}
	d.folder = folder{ctx, files, d.opts.Name}
	if d.config, err = readConfig(d.folder); err != nil {
		return nil, err
	}
	if d.uses, err = readUses(d.folder); err != nil {
		return nil, err
	}
	d.net = &traffic.Network{Name: cmp.Or(d.config.name, d.opts.Name)}
	if err := d.readNodes(); err != nil {
		return nil, err
	}
	if err := d.readLinks(); err != nil {
		return nil, err
	}
	movements, err := d.readMovements()
	if err != nil {
		return nil, err
	}
	d.addClasses(d.addTurns(movements))
	d.addZones()
	return d.net, nil
}

func (d *reader) warn(format string, args ...any) {
	if d.opts.Warn != nil {
		d.opts.Warn(cmp.Or(d.opts.Name, "input") + ": " + fmt.Sprintf(format, args...))
	}
}

func (d *reader) readNodes() error {
	var ids []string
	var places [][2]float64
	err := d.each("node", []string{"node_id"}, func(r *row) error {
		n := node{r.id("node_id"), r.id("zone_id"), strings.EqualFold(r.text("node_type"), "centroid")}
		if _, twice := d.numbers[n.id]; twice || n.id == "" {
			return fmt.Errorf("the node_id %s is empty or is listed twice", text.Quote(n.id))
		}
		d.nodes, ids, d.numbers[n.id] = append(d.nodes, n), append(ids, n.id), 0
		x, y := r.number(math.NaN(), "x_coord"), r.number(math.NaN(), "y_coord")
		if places = append(places, [2]float64{x, y}); d.opts.Place != nil && !math.IsNaN(x+y) {
			d.opts.Place(n.id, x, y, d.config.degrees)
		}
		return nil
	})
	for k, number := range numbering.Add(d.net, ids) {
		d.numbers[ids[k]], d.places[number] = number, places[k]
	}
	return err
}

func (d *reader) node(r *row, column string) (int, error) {
	number, ok := d.numbers[r.id(column)]
	if !ok {
		return 0, fmt.Errorf("the %s %s is not in node.csv", column, text.Quote(r.text(column)))
	}
	return number, nil
}

// countLanes counts each link's lanes that cars may use.
func (d *reader) countLanes() (lanes map[string]float64, err error) {
	lanes = map[string]float64{}
	return lanes, d.optional("lane", []string{"link_id"}, func(r *row) error {
		if d.uses.allow(d.uses.note(r.text("allowed_uses")), "") {
			lanes[r.id("link_id")]++
		}
		return nil
	})
}

func (d *reader) readLinks() error {
	lanes, err := d.countLanes()
	if err != nil {
		return err
	}
	var twoWay []string
	err = d.each("link", []string{"link_id", "from_node_id", "to_node_id"}, func(r *row) error {
		id, allowed := r.id("link_id"), d.uses.note(r.text("allowed_uses"))
		if d.links[id] != nil || id == "" {
			return fmt.Errorf("the link_id %s is empty or is listed twice", text.Quote(id))
		}
		switch directed := r.text("directed"); strings.ToLower(directed) {
		case "0", "false":
			twoWay = append(twoWay, id)
		case "1", "true", "":
		default:
			return fmt.Errorf("the cell directed is %s, want true or false", text.Quote(directed))
		}
		l, err := d.link(r, allowed, orElse(r.size("lanes"), max(lanes[id], 1)))
		d.addLink(id, l, allowed)
		return err
	})
	if err != nil {
		return err
	}
	for _, id := range twoWay {
		k := d.links[id][0]
		l := d.net.Links[k]
		l.From, l.To = l.To, l.From
		d.addLink(id, l, d.allowed[k])
	}
	d.doubtLinks()
	return nil
}

func (d *reader) addLink(id string, l traffic.Link, allowed string) {
	d.links[id] = append(d.links[id], len(d.net.Links))
	d.net.Links, d.allowed = append(d.net.Links, l), append(d.allowed, allowed)
}

func (d *reader) link(r *row, allowed string, lanes float64) (l traffic.Link, err error) {
	if l.From, err = d.node(r, "from_node_id"); err != nil {
		return l, err
	}
	if l.To, err = d.node(r, "to_node_id"); err != nil {
		return l, err
	}
	length, forCars := r.size("length"), d.uses.allow(allowed, "")
	if straight := d.config.straight(d.places[l.From], d.places[l.To]); math.IsNaN(length) && !math.IsNaN(straight) {
		length, d.measured = straight, d.measured+1
	}
	l.Length, l.Toll, l.Capacity = orElse(length, 0), r.number(0, "toll"), orElse(r.size("capacity"), math.Inf(1))*lanes
	l.B, l.Power = r.number(usualB, "vdf_alpha", "vdf_alpha1"), r.number(usualPower, "vdf_beta", "vdf_beta1")
	const minutesAnHour = 60
	l.FreeFlowTime = orElse(r.size("vdf_fftt", "vdf_fftt1"), length/r.size("free_speed")*cmp.Or(d.config.minutes, minutesAnHour))
	switch {
	case !forCars: // lanes and capacities are those of motor vehicles, so a path has none
		if l.Cost, l.FreeFlowTime = math.Inf(1), orElse(l.FreeFlowTime, math.Inf(1)); !(l.Capacity > 0) {
			l.Capacity = math.Inf(1)
		}
	case lanes == 0 || l.Capacity == 0:
		l.Capacity, l.FreeFlowTime = 0, math.Inf(1)
	case length == 0:
		l.FreeFlowTime = orElse(l.FreeFlowTime, 0)
	case math.IsNaN(l.FreeFlowTime):
		return l, errors.New("the link needs a length and a free_speed, for its travel time")
	}
	return l, l.Validate()
}

func (d *reader) doubtLinks() {
	const longTime = 60
	var roads, unlimited, slow int
	for _, l := range d.net.Links {
		if l.Closed() || l.Cost > 0 {
			continue
		}
		if roads++; math.IsInf(l.Capacity, 1) {
			unlimited++
		}
		if l.FreeFlowTime > longTime {
			slow++
		}
	}
	if d.config.minutes == 0 {
		d.warn("no config.csv gives long_length and speed, so a speed is taken as so many lengths an hour")
	}
	if d.measured > 0 {
		d.warn("%d links have no length, and are taken as straight", d.measured)
	}
	if unlimited > 0 {
		d.warn("%d of %d links have no capacity, and are never congested", unlimited, roads)
	}
	if 2*slow > roads {
		d.warn("most links take over an hour when empty; check long_length and speed in config.csv")
	}
}

// addClasses takes the movements of each turn.
func (d *reader) addClasses(turns [][]movement) {
	for _, name := range d.uses.classes() {
		c := traffic.Class{Name: name, Size: d.uses.sizes[name], Costs: make([]float64, len(d.allowed))}
		for k, allowed := range d.allowed {
			if !d.uses.allow(allowed, name) {
				c.Costs[k] = math.Inf(1)
			}
		}
		for _, movements := range turns {
			c.Penalties = append(c.Penalties, d.penalty(movements, name))
		}
		d.net.Classes = append(d.net.Classes, c)
	}
}

func (d *reader) addZones() {
	var zones []string
	members := map[string][]node{}
	for _, n := range d.nodes {
		if n.centroid {
			n.zone, d.net.NoThrough = cmp.Or(n.zone, n.id), append(d.net.NoThrough, d.numbers[n.id])
		}
		if n.zone == "" {
			continue
		} else if members[n.zone] == nil {
			zones = append(zones, n.zone)
		}
		members[n.zone] = append(members[n.zone], n)
	}
	if zones == nil {
		return
	}
	d.net.Zones = map[int]string{}
	var spread, names []string
	for _, zone := range zones {
		if members[zone] = ends(members[zone]); len(members[zone]) == 1 {
			d.net.Zones[d.numbers[members[zone][0].id]] = zone
		} else {
			spread, names = append(spread, zone), append(names, "zone "+zone)
		}
	}
	d.connect(spread, names, members)
}

// ends returns those of a zone's nodes at which its trips start and end.
func ends(nodes []node) []node {
	for _, other := range []func(node) bool{func(n node) bool { return !n.centroid }, func(n node) bool { return n.id != n.zone }} {
		if chosen := slices.DeleteFunc(slices.Clone(nodes), other); len(chosen) > 0 {
			return chosen
		}
	}
	return nodes
}

// connect gives each zone a node of its own. Its members' ids take part in the numbering, since no link may touch them.
func (d *reader) connect(zones, names []string, members map[string][]node) {
	net := d.net
	for _, n := range d.nodes {
		if _, named := net.Names[d.numbers[n.id]]; !named {
			names = append(names, n.id)
		}
	}
	for k, number := range numbering.Add(net, names)[:len(zones)] {
		net.Zones[number], net.NoThrough = zones[k], append(net.NoThrough, number)
		for _, n := range members[zones[k]] {
			end := d.numbers[n.id]
			net.NoThrough = slices.DeleteFunc(net.NoThrough, func(closed int) bool { return n.centroid && closed == end })
			net.Links = append(net.Links, traffic.Link{From: number, To: end}, traffic.Link{From: end, To: number})
		}
	}
}
