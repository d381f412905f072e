package suite

import (
	"fmt"
	"math"

	"github.com/dikin-go/dikin/tr"
)

// agreement is no tighter because published optima often have only seven or eight digits.
const agreement = 1e-6

// Verdict is what checking a record's answer showed.
type Verdict string

// The verdicts. Where a case has no reference, its answers are checked against the first of them.
// Two objectives match if they differ by at most 1e-6 of the reference, or by 1e-6 if that is more.
const (
	Right     Verdict = "right"     // it matches the reference
	Wrong     Verdict = "WRONG"     // it contradicts the reference
	Agrees    Verdict = "agrees"    // it matches another solver's answer
	Differs   Verdict = "DIFFERS"   // it contradicts the first answer, or is the first and all others contradict it
	Unchecked Verdict = "unchecked" // there is nothing to check it against
	Missed    Verdict = "missed"    // there is no answer: the solver stalled or reached a limit
	Failed    Verdict = "FAILED"    // the problem could not be loaded, or the solver returned an error
	Skipped   Verdict = "skipped"   // the peer does not solve problems of this kind
)

// Solved reports that there is an answer, and that nothing speaks against it.
func (v Verdict) Solved() bool { return v == Right || v == Agrees || v == Unchecked }

func decisive(s tr.Status) bool { return s == tr.Optimal || s == tr.Infeasible || s == tr.Unbounded }

func (a Answer) matches(reference Answer) bool {
	return a.Status == reference.Status && (a.Status != tr.Optimal ||
		math.Abs(a.Objective-reference.Objective) <= agreement*max(1, math.Abs(reference.Objective)))
}

func (a Answer) describe() string {
	if a.Status != tr.Optimal {
		return a.Status.String()
	}
	return fmt.Sprintf("%.12g", a.Objective)
}

// judge gives a verdict to each record of one case that has none.
func judge(records []Record, reference *Answer) {
	var answered []*Record
	for i := range records {
		switch r := &records[i]; {
		case r.Verdict != "":
		case !decisive(r.Status):
			r.Verdict = Missed
		case reference == nil:
			answered = append(answered, r)
		case r.matches(*reference):
			r.Verdict = Right
		default:
			r.Verdict, r.Note = Wrong, fmt.Sprintf("%s, but the reference is %s", r.describe(), reference.describe())
		}
	}
	if len(answered) > 0 {
		crossCheck(answered[0], answered[1:])
	}
}

func crossCheck(first *Record, others []*Record) {
	differ := func(r, from *Record) {
		r.Verdict, r.Note = Differs, fmt.Sprintf("%s, but %s has %s", r.describe(), from.Solver, from.describe())
	}
	first.Verdict = Unchecked
	for _, r := range others {
		if r.matches(first.Answer) {
			r.Verdict, first.Verdict = Agrees, Agrees
		} else {
			differ(r, first)
		}
	}
	if len(others) > 0 && first.Verdict != Agrees {
		differ(first, others[0])
	}
}
