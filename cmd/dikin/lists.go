package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/cmd/dikin/internal/problem"
	"github.com/dikin-go/dikin/cmd/dikin/internal/report"
	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/model/solution"
)

// lists are the outputs that say who goes where.
type lists struct {
	routes, skims, selected string
	// links are those to be selected, as they were given, and arcs their indices.
	links []string
	arcs  []int
}

func (l *lists) listFlags() []argv.Flag {
	return []argv.Flag{
		{Name: "routes", Value: "FILE", Set: argv.Path(&l.routes),
			Usage: "write the routes of demands or trips, with their costs, to a .csv file"},
		{Name: "skims", Value: "FILE", Set: argv.Path(&l.skims),
			Usage: "write the cost of one more unit for each pair and class to a .csv file"},
		{Name: "select-link", Value: "LINK", Set: argv.Append(&l.links),
			Usage: "find the pairs that use a link, given as FROM,TO or by its number; repeatable"},
		{Name: "selected", Value: "FILE", Set: argv.Path(&l.selected),
			Usage: "write those pairs to a .csv file; like routes, they are not unique"},
	}
}

func (l *lists) listPaths() []string { return []string{l.routes, l.skims, l.selected} }

func (l *lists) listOutputs(r *report.Run) (outputs []outputFile, err error) {
	if (l.links == nil) != (l.selected == "") {
		return nil, argv.Usagef("--select-link and --selected go together; give both")
	}
	writers := []func(io.Writer, *solution.File) error{solution.WriteRoutes, solution.WriteSkims,
		func(w io.Writer, s *solution.File) error { return solution.WriteSelected(w, s, l.arcs) }}
	for k, path := range l.listPaths() {
		if path == "" {
			continue
		} else if !strings.EqualFold(filepath.Ext(path), ".csv") {
			return nil, argv.Usagef("--%s %s: the name must end in .csv", []string{"routes", "skims", "selected"}[k], path)
		}
		outputs = append(outputs, outputFile{path, func(w io.Writer) error { return writers[k](w, r.Answer.File) }})
	}
	return outputs, nil
}

// prepareLists checks that the problem has routes, and finds the selected links.
func (s *solver) prepareLists(p problem.Problem) error {
	_, routed := p.(problem.Routed)
	if !routed && strings.Join(s.listPaths(), "") != "" {
		return errors.New("--routes, --skims and --select-link are for --demands and traffic")
	}
	if routed && s.settings.Vertex {
		s.log.Warn("--vertex has no effect on a solve by routes; for a vertex, convert the problem to MPS")
	}
	for _, link := range s.links {
		arcs := findLinks(p.Names(), link)
		if arcs == nil {
			return fmt.Errorf("--select-link %s: there is no such link; want FROM,TO, or a number counted from 1", link)
		}
		s.arcs = append(s.arcs, slices.DeleteFunc(arcs, func(j int) bool { return slices.Contains(s.arcs, j) })...)
	}
	if s.links != nil {
		s.log.Warn("route flows are not unique at an equilibrium or an optimum, so the pairs on a selected link are " +
			"only one of the ways in which its flow can come about")
	}
	return nil
}

// findLinks returns the link with a number, or all those between two nodes.
func findLinks(names *solution.File, link string) (arcs []int) {
	if number, err := strconv.Atoi(link); err == nil && number >= 1 && number <= names.From.Len {
		return []int{number - 1}
	}
	link = norm.NFC.String(link)
	for j := range names.From.Len {
		if from, to := names.From.At(j), names.To.At(j); link == from+","+to || link == from+", "+to {
			arcs = append(arcs, j)
		}
	}
	return arcs
}
