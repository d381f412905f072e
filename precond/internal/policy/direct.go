package policy

import "math"

const (
	// A column is dense if it has this many entries, and this many times the mean.
	denseEntries, denseRatio = 40, 8
	// Keeping columns makes the matrix indefinite and its factor less accurate, so it must save this much work.
	keepingSaves = 2
	// The full KKT matrix is worth analysing when the best factor takes this many flops for each entry of A.
	analysisFlopsPerEntry = 1e5
	// PCG on a general matrix needs thousands of steps and may not converge, so it is the choice only when a
	// factorisation takes minutes and costs this many flops for each entry of A.
	hopelessFlops, hopelessFlopsPerEntry = 5e12, 1e5
	// G's entries off the diagonal are left out when they make a slow factorisation this many times slower.
	slowFlops, couplingSlowdown = 1e11, 100
)

// Matrix has the counts of a general matrix A.
type Matrix struct {
	Cols, Entries int
	// LongestColumn is among those that G does not couple, which alone may be eliminated.
	LongestColumn int
}

// Candidate is a reduced KKT matrix that a direct factor may be made of. Its cost is Penalty times its flops.
type Candidate struct {
	// MaxEliminated is the most entries that an eliminated column has. Longer columns are kept.
	MaxEliminated int
	Penalty       float64
	// Threshold is the cost that the best candidate so far must exceed, for this one to be worth analysing.
	Threshold float64
}

// Candidates lists, in the order of analysis, the matrices that keep the dense columns, no column, and all but singletons.
func (m Matrix) Candidates() (list []Candidate) {
	dense := max(denseEntries, int(denseRatio*float64(m.Entries)/float64(max(m.Cols, 1))))
	if m.LongestColumn > dense {
		list = append(list, Candidate{dense, keepingSaves, 0})
	}
	return append(list,
		// To eliminate a column of k entries leaves a dense block, whose factor takes k³/3.
		Candidate{m.LongestColumn, 1, math.Pow(float64(m.LongestColumn), 3) / 3},
		Candidate{1, keepingSaves, max(trivialFlops, analysisFlopsPerEntry*float64(m.Entries))},
	)
}

// FactorBudget returns the flops beyond which PCG is the better way.
func (m Matrix) FactorBudget() float64 {
	return max(hopelessFlops, hopelessFlopsPerEntry*float64(m.Entries))
}

// CouplingBudget returns the flops beyond which G's entries off the diagonal are better left out, given the flops without them.
func CouplingBudget(uncoupled float64) float64 { return max(slowFlops, couplingSlowdown*uncoupled) }
