package problem

import (
	"fmt"
	"math"
	"strings"
)

// direction is a certificate of unboundedness.
type direction struct {
	p   Program
	ray []float64
}

func (d direction) moves(limit int) *ranking[int] {
	moving, scale := &ranking[int]{limit: limit}, largest(d.ray)
	for j, v := range d.ray {
		if math.Abs(v) > negligibleWeight*scale {
			moving.add(j, math.Abs(v))
		}
	}
	return moving
}

func (d direction) String() string {
	verbs := map[bool]string{true: "rises", false: "falls"}
	moving := d.moves(maxNamed)
	var changes []string
	for _, entry := range moving.best {
		changes = append(changes, d.p.ColumnName(entry.item)+" "+verbs[d.ray[entry.item] > 0])
	}
	list := strings.Join(changes, ", ")
	if rest := moving.count - len(changes); rest > 0 {
		list += " and " + Grouped(rest) + " more change"
	}
	return fmt.Sprintf("the objective %s for ever as %s, and no row or bound stops that", verbs[d.p.Maximize], list)
}

func (d direction) tables(limit int) []Table {
	scale := largest(d.ray)
	return d.moves(limit).fill(
		Table{Title: "Columns that can move without limit", Header: []string{"column", "rate", "cost"}, Labels: 1},
		func(j int) []string { return withFigures([]string{d.p.ColumnName(j)}, d.ray[j]/scale, d.p.Cost[j]) })
}
