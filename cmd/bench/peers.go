package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v3"

	"github.com/dikin-go/dikin/bench/peer"
)

func peersCommand(stdout io.Writer) *cli.Command {
	return &cli.Command{
		Name: "peers", Usage: "Show the other solvers' versions, and how to install those that are missing",
		Action: func(ctx context.Context, _ *cli.Command) error {
			peers, err := findPeers(ctx, peer.Names(), stdout)
			if err != nil {
				return fault{err}
			}
			for _, p := range peers {
				fmt.Fprintln(stdout, p.Name, p.Version)
			}
			return nil
		},
	}
}

// findPeers returns those that are installed, and tells the log how to get the others.
func findPeers(ctx context.Context, names []string, log io.Writer) ([]*peer.Peer, error) {
	var peers []*peer.Peer
	for _, name := range names {
		switch p, err := peer.Find(ctx, name); {
		case errors.Is(err, peer.ErrMissing):
			fmt.Fprintln(log, err)
		case err != nil:
			return nil, err
		default:
			peers = append(peers, p)
		}
	}
	return peers, nil
}
