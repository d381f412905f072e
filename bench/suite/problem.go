package suite

import (
	"context"
	"errors"
	"fmt"

	"github.com/dikin-go/dikin/bench/peer"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/tr"
)

// Problem is a loaded case, with the fields of [loaded.Problem]. Its Warning becomes the Note of each record that
// has no other.
type Problem loaded.Problem

func (p *Problem) dims() (rows, columns int) {
	switch {
	case p.Network != nil:
		return p.Network.Dims()
	case p.Commodities != nil:
		return p.Commodities.Network.Dims()
	case p.Program != nil:
		return p.Program.Dims()
	case p.Smooth != nil:
		return p.Smooth.Base.Dims()
	}
	nodes := map[int]bool{}
	for _, link := range p.Traffic.Links {
		nodes[link.From], nodes[link.To] = true, true
	}
	return len(nodes), len(p.Traffic.Links)
}

func (p *Problem) validate() error {
	if p.Network == nil && p.Program == nil && p.Traffic == nil &&
		(p.Commodities == nil || p.Commodities.Network == nil) && (p.Smooth == nil || p.Smooth.Base == nil) {
		return errors.New("the case has no problem")
	}
	return nil
}

func (p *Problem) solve(ctx context.Context, s *tr.Settings) (*tr.Result, error) {
	switch {
	case p.Network != nil:
		r, err := p.Network.Solve(ctx, s)
		if err != nil {
			return nil, err
		}
		return &r.Result, nil
	case p.Commodities != nil:
		r, err := p.Commodities.Solve(ctx, s)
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
	case p.Smooth != nil:
		r, err := p.Smooth.Solve(ctx, s)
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

// forPeers returns the problem as a peer takes it, which an expression allows only if it is quadratic, and
// demands only if their costs are linear.
func (p *Problem) forPeers() (peer.Problem, error) {
	var program *model.Program
	var err error
	switch {
	case p.Smooth != nil:
		program, err = p.Smooth.Expanded()
	case p.Commodities != nil:
		program, err = p.Commodities.Program()
	default:
		return peer.Problem{Network: p.Network, Program: p.Program, Traffic: p.Traffic}, nil
	}
	if err != nil {
		return peer.Problem{}, fmt.Errorf("%w: %w", peer.ErrUnsupported, err)
	}
	return peer.Problem{Program: program}, nil
}
