package suite

import (
	"context"
	"fmt"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
	"github.com/dikin-go/dikin/tr"
)

// Case is a problem to time. It is loaded only when its turn comes, so that one problem is in memory at a time.
type Case struct {
	// Name tells it from the other cases. Series, which may be empty, is shared by those that differ only in size or
	// seed.
	Name, Series string
	// Reference is the right answer, or nil if that is not known.
	Reference *Answer

	load func(context.Context) (*problem, error)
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
		load: func(context.Context) (*problem, error) {
			net, err := in.Network()
			if err != nil {
				return nil, err
			}
			return fromNetwork(net), nil
		},
	}
}

// problem is a loaded case.
type problem struct {
	rows, columns int
	solve         func(context.Context, *tr.Settings) (*tr.Result, error)
	forPeers      peer.Problem
	warning       string
}

func fromNetwork(net *network.Network) *problem {
	p := &problem{forPeers: peer.Problem{Network: net}}
	p.rows, p.columns = net.Dims()
	p.solve = func(ctx context.Context, s *tr.Settings) (*tr.Result, error) {
		result, err := net.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &result.Result, nil
	}
	return p
}

func fromProgram(program *model.Program) *problem {
	p := &problem{forPeers: peer.Problem{Program: program}}
	p.rows, p.columns = program.Dims()
	p.solve = func(ctx context.Context, s *tr.Settings) (*tr.Result, error) {
		solution, err := program.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &solution.Result, nil
	}
	return p
}

func fromTraffic(roads *traffic.Network) *problem {
	nodes := map[int]bool{}
	for _, link := range roads.Links {
		nodes[link.From], nodes[link.To] = true, true
	}
	p := &problem{rows: len(nodes), columns: len(roads.Links)}
	p.solve = func(ctx context.Context, s *tr.Settings) (*tr.Result, error) {
		result, err := roads.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &result.Result, nil
	}
	return p
}
