package gmns

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/traffic"
)

// movement is one way to make a turn. Its lanes may have others.
type movement struct {
	allowed string
	minutes float64
}

// readMovements returns them by the links that they join.
func (d *reader) readMovements() (map[[2]int][]movement, error) {
	movements, limited := map[[2]int][]movement{}, 0
	var backward []string
	err := d.optional("movement", []string{"node_id", "ib_link_id", "ob_link_id"}, func(r *row) error {
		node, err := d.node(r, "node_id")
		if err != nil {
			return err
		}
		in, err := d.direction(r, "ib_link_id", func(l traffic.Link) bool { return l.To == node })
		if err != nil {
			return err
		}
		out, err := d.direction(r, "ob_link_id", func(l traffic.Link) bool { return l.From == node })
		if err != nil {
			return err
		}
		if in < 0 || out < 0 {
			backward = append(backward, r.id("ib_link_id")+" to "+r.id("ob_link_id"))
			return nil
		}
		const secondsAMinute = 60
		turn, m := [2]int{in, out}, movement{d.uses.note(r.text("allowed_uses")), orElse(r.size("penalty"), 0) / secondsAMinute}
		if movements[turn] = append(movements[turn], m); r.text("capacity") != "" {
			limited++
		}
		return nil
	})
	if err == nil && limited > 0 {
		d.warn("the capacities of %d movements are not used", limited)
	}
	if err == nil && backward != nil {
		d.warn("%d movements are passed over, since their links do not run that way at the node, as from %s", len(backward), backward[0])
	}
	return movements, err
}

// direction returns the direction of a link that meets a movement's node, or -1.
func (d *reader) direction(r *row, column string, meets func(traffic.Link) bool) (int, error) {
	id := r.id(column)
	for _, k := range d.links[id] {
		if meets(d.net.Links[k]) {
			return k, nil
		}
	}
	if d.links[id] == nil {
		return 0, fmt.Errorf("the %s %s is not in link.csv", column, text.Quote(id))
	}
	return -1, nil
}

// addTurns lists every turn at the nodes that have movements, and returns each one's movements.
func (d *reader) addTurns(movements map[[2]int][]movement) (ofTurn [][]movement) {
	links, exits := d.net.Links, map[int][]int{}
	for turn := range movements {
		exits[links[turn[0]].To] = []int{}
	}
	for k, l := range links {
		if exits[l.From] != nil {
			exits[l.From] = append(exits[l.From], k)
		}
	}
	for in, l := range links {
		for _, out := range exits[l.To] {
			own := movements[[2]int{in, out}]
			d.net.Turns, ofTurn = append(d.net.Turns, traffic.Turn{From: in, To: out, Penalty: d.penalty(own, "")}), append(ofTurn, own)
		}
	}
	return ofTurn
}

// penalty returns the least among the movements that a class may make.
func (d *reader) penalty(movements []movement, class string) float64 {
	least := math.Inf(1)
	for _, m := range movements {
		if d.uses.allow(m.allowed, class) {
			least = min(least, m.minutes)
		}
	}
	return least
}
