// Package numbering gives numbers to the nodes of a road network that a file knows by name.
package numbering

import (
	"strconv"

	"github.com/dikin-go/dikin/model/traffic"
)

// Add returns a number for each name, none of which the network has yet. A name that is a whole number keeps it, if it
// is free. The others follow the greatest, and go into the network's Names.
func Add(net *traffic.Network, names []string) []int {
	numbers, own, last := make([]int, len(names)), make([]bool, len(names)), 0
	for _, l := range net.Links {
		last = max(last, l.From, l.To)
	}
	for number := range net.Names {
		last = max(last, number)
	}
	for _, t := range net.Trips {
		last = max(last, t.Origin, t.Destination)
	}
	for k, name := range names {
		const largest = 1 << 53 // a warm start holds it as a float64
		number, err := strconv.Atoi(name)
		if _, taken := net.Names[number]; err == nil && !taken && strconv.Itoa(number) == name && int64(number) < largest {
			numbers[k], own[k], last = number, true, max(last, number)
		}
	}
	for k, name := range names {
		if own[k] {
			continue
		}
		if last++; net.Names == nil {
			net.Names = map[int]string{}
		}
		numbers[k], net.Names[last] = last, name
	}
	return numbers
}
