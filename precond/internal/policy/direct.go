package policy

const (
	// ShortColumn is the length up to which a column is always eliminated: its clique is hardly larger than itself.
	ShortColumn = 4
	// Keeping columns makes the matrix indefinite and its factor less accurate, which is not worth while if the normal
	// equations can have no more entries than this.
	trivialEntries = 20000
	// PCG on a general matrix needs thousands of steps and may not converge, so it is the choice only when a
	// factorisation takes minutes and costs this many flops for each entry of A.
	hopelessFlops, hopelessFlopsPerEntry = 5e12, 1e5
	// G's entries off the diagonal are left out when they make a slow factorisation this many times slower.
	slowFlops, couplingSlowdown = 1e11, 100
)

// Matrix has the counts of a general matrix A.
type Matrix struct {
	Rows, Entries int
	// Pairs is Σ k(k+1)/2 over the columns, for k entries in each. It bounds the entries of the normal equations.
	Pairs int
}

// Keeps reports whether a column with so many entries should stay in the factored matrix, given the length of the
// shortest of its rows. To eliminate it joins all those rows, so that is done only where minimum degree would do it too.
func (m Matrix) Keeps(entries, shortestRow int) bool {
	return min(m.Pairs, m.Rows*(m.Rows+1)/2) > trivialEntries && entries > max(ShortColumn, shortestRow)
}

// FactorBudget returns the flops beyond which PCG is the better way.
func (m Matrix) FactorBudget() float64 {
	return max(hopelessFlops, hopelessFlopsPerEntry*float64(m.Entries))
}

// CouplingBudget returns the flops beyond which G's entries off the diagonal are better left out, given the flops without them.
func CouplingBudget(uncoupled float64) float64 { return max(slowFlops, couplingSlowdown*uncoupled) }
