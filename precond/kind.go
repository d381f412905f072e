package precond

import (
	"fmt"
	"slices"
	"strings"
)

// Kind selects a preconditioner for [New], or how a [Projection] solves its equations.
type Kind int

// A projection of a kind after Direct runs PCG on A G⁻¹ Aᵀ with the preconditioner that the kind names.
// Those for Laplacians need A to be a network, which may have a few other rows and, except for SpanningTree, gains.
const (
	Auto               Kind = iota // chosen by predicted work, and changed when the measured work calls for it
	Direct                         // sparse LDLᵀ
	Jacobi                         // the diagonal
	Forest                         // the diagonal and the edges that dominate it; Laplacians only
	SpanningTree                   // a maximum spanning tree; Laplacians only
	ApproxCholesky                 // randomised elimination; Laplacians only
	IncompleteCholesky             // Cholesky without fill
)

func kindNames() []string {
	return []string{"auto", "direct", "jacobi", "forest", "tree", "approx-cholesky", "incomplete-cholesky"}
}

// String returns the kind's name, as the command line spells it.
func (k Kind) String() string {
	if names := kindNames(); k >= 0 && int(k) < len(names) {
		return names[k]
	}
	return fmt.Sprintf("Kind(%d)", int(k))
}

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText sets k to the kind with the given name.
func (k *Kind) UnmarshalText(name []byte) error {
	i := slices.Index(kindNames(), string(name))
	if i < 0 {
		return fmt.Errorf("unknown preconditioner %q: want one of %s", name, strings.Join(kindNames(), ", "))
	}
	*k = Kind(i)
	return nil
}
