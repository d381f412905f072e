package suite

import (
	"context"
	"errors"

	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/tr"
)

// Problem is a loaded case. Its Warning becomes the Note of each record that has no other.
type Problem = loaded.Problem

func dims(p *Problem) (rows, columns int) {
	switch {
	case p.Network != nil:
		return p.Network.Dims()
	case p.Program != nil:
		return p.Program.Dims()
	}
	nodes := map[int]bool{}
	for _, link := range p.Traffic.Links {
		nodes[link.From], nodes[link.To] = true, true
	}
	return len(nodes), len(p.Traffic.Links)
}

func validate(p *Problem) error {
	if p.Network == nil && p.Program == nil && p.Traffic == nil {
		return errors.New("the case has no problem")
	}
	return nil
}

func solve(ctx context.Context, p *Problem, s *tr.Settings) (*tr.Result, error) {
	switch {
	case p.Network != nil:
		r, err := p.Network.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	case p.Program != nil:
		r, err := p.Program.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	}
	r, err := p.Traffic.Solve(ctx, s)
	if err != nil {
		return nil, err
	}
	return &r.Result, nil
}
