package peer_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/dikin-go/dikin/bench"
	"github.com/dikin-go/dikin/bench/peer"
)

func ExampleNames() {
	fmt.Println(peer.Names())
	// Output: [ipopt lemon clp tap-b]
}

// The output is the same whether or not Clp is installed, unless Clp disagrees.
func ExampleFind() {
	ctx := context.Background()
	net, err := bench.Instance{Family: bench.Netgen, Arcs: 1000}.Network()
	if err != nil {
		log.Fatal(err)
	}
	ours, err := net.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the least cost is %.0f\n", ours.Objective)

	clp, err := peer.Find(ctx, "clp")
	if errors.Is(err, peer.ErrMissing) {
		return // the error says what to install
	} else if err != nil {
		log.Fatal(err)
	}
	theirs, err := clp.Solve(ctx, peer.Problem{Network: net}, nil)
	if err != nil {
		log.Fatal(err)
	}
	if math.Abs(theirs.Objective-ours.Objective) > 1e-6*ours.Objective {
		fmt.Println("but Clp", clp.Version, "says", theirs.Status, theirs.Objective)
	}
	// Output: the least cost is 99191826
}
