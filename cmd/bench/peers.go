package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/dikin-go/dikin/bench/peer"
)

func peersCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "peers",
		Short: "Show the other solvers' versions, and how to install those that are missing",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			peers, err := findPeers(cmd.Context(), peer.Names(), cmd.OutOrStdout())
			if err != nil {
				return fault{err}
			}
			for _, p := range peers {
				fmt.Fprintln(cmd.OutOrStdout(), p.Name, p.Version)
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
