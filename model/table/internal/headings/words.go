package headings

import (
	"slices"
	"strings"
	"unicode"
)

// firstNumber is the first of the roles that hold numbers.
const firstNumber = FreeFlowTime

// placeWords head the names in a table of nodes that has no column node.
var placeWords = strings.Fields(`plant factory mill mine supplier source origin warehouse depot hub dc terminal port
	station store shop customer client market destination sink site location facility place city town region zone`)

// isPlace reports whether a heading is one such as Plant or Customer name.
func (h heading) isPlace() bool {
	return isAmong(strings.TrimSuffix(strings.TrimSuffix(h.key, "name"), "id"), placeWords)
}

// namesNodes reports whether a heading is that of a column of names.
func (h heading) namesNodes() bool {
	return h.isPlace() || h.is(synonyms[Node]) || h.is(synonyms[From]) || h.is(synonyms[To])
}

// isQuantity reports whether a heading is that of a role with numbers, or of a transport table's margin.
func (h heading) isQuantity() bool {
	return slices.ContainsFunc(synonyms[Lower:], h.is) || h.is(supplyMargins) || h.is(demandMargins)
}

// IsQuantity reports whether a cell would head a column of the problem's numbers.
func IsQuantity(cell []byte) bool { return parseHeading(cell).isQuantity() }

// AddsColumns reports whether the headings can only be those of more columns of another table.
func (h *Header) AddsColumns() bool {
	if len(h.headings) == 0 || slices.ContainsFunc(h.headings, heading.namesNodes) {
		return false
	}
	for _, chosen := range h.chosen {
		if slices.Contains(h.columnsCalled(chosen), 0) {
			return true
		}
	}
	first := h.headings[0]
	return first.isQuantity() || slices.ContainsFunc([]Role{Function, Directed, Class, Through, FreeFlowTime, B, Power, Toll, Preload},
		func(r Role) bool { return first.is(synonyms[r]) })
}

// Topic is what the words around some numbers suggest that they are.
type Topic int

// The topics. Each outweighs those before it.
const (
	UnknownTopic Topic = iota
	Background         // distances, coordinates, results and the like
	Problem            // costs, limits and amounts
)

var topicWords = map[Topic][]string{
	Background: strings.Fields(`distance km mile mileage length kilometre kilometer coordinate x y lat latitude lon lng
		longitude easting northing elevation altitude population area zip postcode postal phone address id result
		solution`),
	Problem: strings.Fields(`capacity cap cost price rate tariff supply demand limit max maximum min minimum stock
		available required requirement need order amount volume quantity trip throughput gain loss`),
}

// TopicOf returns the weightiest topic among the words of a text.
func TopicOf(text string) (topic Topic) {
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(c rune) bool { return !unicode.IsLetter(c) }) {
		for t, words := range topicWords {
			if t > topic && isAmong(word, words) {
				topic = t
			}
		}
	}
	return topic
}
