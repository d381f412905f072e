package policy

import "testing"

func TestAColumnIsKeptIfARowIsShorter(t *testing.T) {
	large := Matrix{Rows: 1e4, Pairs: 1e6}
	for name, c := range map[string][2]bool{
		"an arc":                     {large.Keeps(2, 1), false},
		"an angle, in rows of three": {large.Keeps(8, 3), true},
		"among longer rows":          {large.Keeps(30, 500), false},
		"a dense column":             {large.Keeps(5000, 500), true},
		"few rows":                   {Matrix{Rows: 50, Pairs: 1e6}.Keeps(50, 3), false},
		"few pairs":                  {Matrix{Rows: 1e4, Pairs: 1e4}.Keeps(50, 3), false},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: kept is %v", name, c[0])
		}
	}
}

func TestBudgets(t *testing.T) {
	lattice, transport := Network{Nodes: 1e5, Edges: 2e5}, Network{Nodes: 1000, Edges: 2e5}
	bordered := Network{Nodes: 1e5, Edges: 2e5, BorderRows: 16}
	for name, c := range map[string][2]float64{
		"tiny network":      {Network{Nodes: 3, Edges: 3}.FactorBudget(false), 2e6},
		"lattice":           {lattice.FactorBudget(false), 1e9},
		"transport":         {transport.FactorBudget(false), 1e8},
		"coupled transport": {transport.FactorBudget(true), 1e9},
		"border":            {bordered.FactorBudget(false), 2e9},
		"cheap steps":       {lattice.PCGFlops(false, 10), 2e8},
		"strong steps":      {lattice.PCGFlops(true, 10), 1.16e9},
		"small matrix":      {Matrix{Entries: 1000}.FactorBudget(), 5e12},
		"huge matrix":       {Matrix{Entries: 1e8}.FactorBudget(), 1e13},
		"quick coupling":    {CouplingBudget(1), 1e11},
		"slow coupling":     {CouplingBudget(1e10), 1e12},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %g, want %g", name, c[0], c[1])
		}
	}
}

func TestChanges(t *testing.T) {
	lattice, none := Network{Nodes: 1e5, Edges: 2e5, EstimatedFlops: 1e9, Separable: true}, Network{}
	for name, c := range map[string][2]bool{
		"order for a clear gain":       {lattice.WorthOrdering(2e9), true},
		"order for a narrow gain":      {lattice.WorthOrdering(1.1e9), false},
		"order without a network":      {none.WorthOrdering(none.PCGFlops(true, 1e6)), false},
		"outgrown by two long solves":  {lattice.Outgrown(lattice.CheapLimit(), 2), true},
		"outgrown by many short ones":  {lattice.Outgrown(lattice.CheapLimit(), 10), false},
		"outgrown without a network":   {none.Outgrown(1e6, 1), false},
		"deflate after many steps":     {Deflate(100, 8, 1000, 8000), true},
		"deflate after a few a row":    {Deflate(60, 8, 1000, 8000), false},
		"deflate with too large basis": {Deflate(1e4, 200, 1000, 8000), false},
		"keep edges after many steps":  {KeepDominated(200, 0), true},
		"keep edges for a border":      {KeepDominated(200, 8), false},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %v", name, c[0])
		}
	}
}
