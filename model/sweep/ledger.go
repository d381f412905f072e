package sweep

import (
	"slices"

	"github.com/dikin-go/dikin/internal/atomicfile"
	"github.com/dikin-go/dikin/tr"
)

// ledger has the results so far, from this run and from files, and keeps the file of results up to date.
type ledger struct {
	file    journal // or ""
	fresh   bool
	problem string
	// earlier are the records of other runs, until enter has found their scenarios.
	earlier []record

	base      Result
	scenarios []Scenario
	prints    []string
	places    map[string]int // of the scenarios, by their prints
	results   []*Result      // nil for a scenario that has none
}

// openLedger reads the files, and refuses the results of another problem. It writes nothing.
func openLedger(problem string, s *Settings) (*ledger, error) {
	l := &ledger{file: journal(s.File), fresh: s.Fresh, problem: problem, places: map[string]int{}}
	for _, path := range s.Join {
		records, err := readRecords(path)
		if err != nil {
			return nil, err
		}
		l.earlier = append(l.earlier, records...)
	}
	if l.file != "" {
		if err := atomicfile.Check(s.File); err != nil {
			return nil, err
		}
	}
	if l.file != "" && !l.fresh {
		records, err := l.file.read()
		if err != nil {
			return nil, err
		}
		// This run may have wider limits.
		for k := range records {
			records[k].retry = records[k].Status == tr.TimeLimit || records[k].Status == tr.IterationLimit
		}
		l.earlier = append(l.earlier, records...)
	}
	for _, r := range l.earlier {
		if r.problem != problem {
			return nil, r.refuse("this result is for another problem, or another tolerance, method or number of starts")
		}
	}
	return l, nil
}

// enter takes the whole sweep's scenarios, and refuses the results of any other.
func (l *ledger) enter(scenarios []Scenario) error {
	l.scenarios, l.results, l.prints = scenarios, make([]*Result, len(scenarios)), make([]string, len(scenarios))
	for k := range scenarios {
		l.prints[k] = scenarioPrint(&scenarios[k])
		l.places[l.prints[k]] = k
	}
	for _, r := range l.earlier {
		if _, ok := l.places[r.scenario]; ok {
			if !r.retry {
				l.take(r)
			}
		} else if slices.ContainsFunc(scenarios, func(s Scenario) bool { return s.Name == r.Scenario }) {
			return r.refuse("this result is for a scenario %q with other changes", r.Scenario)
		} else {
			return r.refuse("this result is for the scenario %q, which is not in this sweep", r.Scenario)
		}
	}
	l.earlier = nil
	return nil
}

// take keeps the record of a known scenario, unless there is one as good.
func (l *ledger) take(r record) {
	k := l.places[r.scenario]
	if l.results[k] == nil || r.Proved() && !l.results[k].Proved() {
		r.Scenario = l.scenarios[k].Name // as it was before it was made to fit a line
		l.results[k] = &r.Result
	}
}

// begin follows the base's solve.
func (l *ledger) begin(base Result) error {
	if l.base = base; l.file == "" || !l.fresh || l.file.isStream() {
		return nil
	}
	return l.file.locked(func() error { return l.file.write(nil) })
}

func (l *ledger) record(k int) record {
	return record{Result: l.results[k].against(&l.base), key: key{l.problem, l.prints[k]}}
}

// add keeps the result of the k-th scenario.
func (l *ledger) add(k int, r Result) error {
	if l.results[k] = &r; l.file == "" {
		return nil
	}
	return l.file.add(new(l.record(k)))
}

// close puts the file in the order of the scenarios, with whatever other parts have added to it meanwhile.
func (l *ledger) close() error {
	if l.file == "" {
		return nil
	}
	return l.file.rewrite(func(stored []record) (all []record) {
		var others []record
		for _, r := range slices.Backward(stored) {
			if _, ok := l.places[r.scenario]; ok && r.problem == l.problem {
				l.take(r)
			} else {
				others = append(others, r)
			}
		}
		for k, r := range l.results {
			if r != nil {
				all = append(all, l.record(k))
			}
		}
		slices.Reverse(others)
		return append(all, others...)
	})
}
