package suite

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/tr"
)

// Case is a problem to time. It is loaded only when its turn comes, so that one problem is in memory at a time.
type Case struct {
	// Name tells it from the other cases. Series, which may be empty, is shared by those that differ only in size or
	// seed.
	Name, Series string
	// Reference is the right answer, or nil if that is not known.
	Reference *Answer
	// Load returns the problem.
	Load func(context.Context) (Problem, error)
}

// Answer is a status, and for [tr.Optimal] the objective in the problem's own sense.
type Answer struct {
	Status    tr.Status
	Objective float64
}

// Generated returns the case of a generated network.
func Generated(in bench.Instance) Case {
	return Case{
		Name: in.String(), Series: fmt.Sprintf("%v %v", in.Family, in.Cost),
		Load: func(context.Context) (Problem, error) {
			if in.Family == bench.Multicommodity {
				p, err := in.Commodities()
				return Problem{Commodities: p}, err
			}
			net, err := in.Network()
			return Problem{Network: net}, err
		},
	}
}

// Planned returns the case of a generated plan.
func Planned(plan bench.Plan) Case {
	return Case{
		Name: plan.String(), Series: fmt.Sprintf("%v %v", plan.Family, plan.Cost),
		Load: func(context.Context) (Problem, error) {
			p, err := plan.Program()
			return Problem{Program: p}, err
		},
	}
}
