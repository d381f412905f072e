package solution

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"
)

const (
	classPrefix   = "flow:"
	reverseColumn = "reverse_flow"
	unmetColumn   = "unmet"
	demandKind    = "demand"
)

// Breakdown says whose the flows of a traffic assignment or a multicommodity flow are. Each part is nil unless the
// problem has a use for it.
type Breakdown struct {
	// ClassFlows has the units of each named class on each arc.
	ClassFlows map[string][]float64
	// ReverseFlows has the part of each two-way arc's flow that runs from To to From.
	ReverseFlows []float64
	// Unmet has what is left of each demand. A table shows it beside Origins, Destinations and Classes, which reading
	// does not set.
	Unmet                          []float64
	Origins, Destinations, Classes Names

	// Skims serves [WriteSkims], and Select, which returns what takes an arc as Demand, serves [WriteSelected]. Reading
	// sets neither.
	Skims  iter.Seq[Skim]
	Select func(arc int) []Skim
}

func (b *Breakdown) classes() []string { return slices.Sorted(maps.Keys(b.ClassFlows)) }

// fit returns an error unless the lists for the arcs are empty or have that many entries.
func (b *Breakdown) fit(arcs int) error {
	lists, lengths := []string{"x", "reverse_flows"}, []int{arcs, len(b.ReverseFlows)}
	for _, class := range b.classes() {
		lists, lengths = append(lists, classPrefix+class), append(lengths, len(b.ClassFlows[class]))
	}
	_, err := commonLength(lists, lengths...)
	return err
}

func (b *Breakdown) writeJSON(out jsonWriter) {
	if len(b.ClassFlows) > 0 {
		out.key("class_flows")
		separator := "{"
		for _, class := range b.classes() {
			out.put(separator)
			out.text(class)
			out.put(": ")
			out.numbers(b.ClassFlows[class])
			separator = ", "
		}
		out.put("}")
	}
	out.optional("reverse_flows", b.ReverseFlows)
	out.optional(unmetColumn, b.Unmet)
}

type jsonBreakdown struct {
	ClassFlows   map[string]jsonVector `json:"class_flows"`
	ReverseFlows jsonVector            `json:"reverse_flows"`
	Unmet        jsonVector            `json:"unmet"`
}

func (j *jsonBreakdown) breakdown() Breakdown {
	b := Breakdown{ReverseFlows: j.ReverseFlows, Unmet: j.Unmet}
	for class, flows := range j.ClassFlows {
		b.setClass(class, flows)
	}
	return b
}

func (b *Breakdown) setClass(class string, flows []float64) {
	if b.ClassFlows == nil {
		b.ClassFlows = map[string][]float64{}
	}
	b.ClassFlows[class] = flows
}

// addFields adds to a table's columns.
func (b *Breakdown) addFields(fields []field) []field {
	for _, class := range b.classes() {
		fields = append(fields, field{heading: classPrefix + class, onColumn: cells{numbers: b.ClassFlows[class]}})
	}
	if len(b.ReverseFlows) > 0 {
		fields = append(fields, field{heading: reverseColumn, onColumn: cells{numbers: b.ReverseFlows}})
	}
	if len(b.Unmet) == 0 {
		return fields
	}
	labels := map[string]Names{nameColumn: b.Classes, fromColumn: b.Origins, toColumn: b.Destinations}
	for k := range fields {
		fields[k].onDemand.names = labels[fields[k].heading]
	}
	return append(fields, field{heading: unmetColumn, onDemand: cells{numbers: b.Unmet}})
}

func onDemand(f *field) cells { return f.onDemand }

// readArc takes the breakdown's cells from a table's line for an arc.
func (b *Breakdown) readArc(t *table) error {
	err := t.addNumber(&b.ReverseFlows, reverseColumn)
	for _, heading := range t.classColumns {
		class := heading[len(classPrefix):]
		flows := b.ClassFlows[class]
		err = cmp.Or(err, t.addNumber(&flows, heading))
		b.setClass(class, flows)
	}
	return err
}

// placeHeading notes a heading's column. A class keeps the case of its name.
func (t *table) placeHeading(heading string, column int) {
	if prefix, class, ok := strings.Cut(heading, ":"); ok && keyword(prefix)+":" == classPrefix {
		if heading = classPrefix + strings.TrimSpace(class); !slices.Contains(t.classColumns, heading) {
			t.classColumns = append(t.classColumns, heading)
		}
		t.place[heading] = column
		return
	}
	t.place[keyword(heading)] = column
}
