package policy

// PCG's flops for each edge of a network. The cheap preconditioner is the forest, and the strong one approximate Cholesky.
const (
	// metricFlops is what all the solves with one metric are expected to take.
	metricFlops = 5000
	// With this many edges for each node, as in a transportation problem, PCG needs far fewer steps.
	crowdedDegree, crowdedMetricFlops = 32, 500

	cheapStepFlops, strongStepFlops, strongBuildFlops = 100, 190, 3900
	// borderRowShare is what each row beside the network adds to them.
	borderRowShare = 1.0 / 16
	// switchingGain is the factor by which a factorisation must be cheaper, to repay its analysis.
	switchingGain = 1.2
)

// Numbers of PCG's steps.
const (
	// StrongSteps is what the strong preconditioner is expected to need for one metric, before any have been counted.
	StrongSteps = 35
	// cheapSteps is how long a solve with the cheap preconditioner may run before the strong one is the quicker way.
	cheapSteps = 100
	// serialCheapSteps takes its place where the strong one would run on one thread.
	serialCheapSteps = 150
	// nearLimit is the share of those steps beyond which the next metric goes to the strong one at once.
	nearLimit = 0.7
	// approxCholeskySteps is far more than that factor needs, unless rounding has taken over.
	approxCholeskySteps = 400
	// thinnedSteps, for one metric, show that edges with gains should not have been dropped.
	thinnedSteps = 150
	// stepsPerBorderRow is what each row beside the network adds to a solve.
	stepsPerBorderRow = 4
	// Deflation begins when the solves with one metric take this many steps, and so many more for each row of the border.
	deflationSteps, deflationStepsPerRow = 30, 5
)

// A basis for deflation may take this many numbers for each entry of A.
const basisPerEntry = 16

// Network has the counts of a network, perhaps with a border of other rows. The zero value stands for a matrix that holds
// none. PCG's work on that is not known, and counts as zero, so it never gives way to a factor.
type Network struct {
	Nodes, Edges, BorderRows int
	// EstimatedFlops is a guess at a factorisation's work, made without an ordering.
	EstimatedFlops float64
	// Separable reports that the graph can be cut into parts, which threads factorise side by side.
	Separable bool
}

// FactorBudget returns the flops beyond which PCG is the better way to begin.
func (n Network) FactorBudget(coupled bool) float64 {
	perEdge := float64(metricFlops)
	if !coupled && n.Edges > crowdedDegree*n.Nodes {
		perEdge = crowdedMetricFlops
	}
	return max(trivialFlops, n.overEdges(perEdge))
}

// PCGFlops returns the work of a metric that takes so many steps, with the strong preconditioner or the cheap one.
func (n Network) PCGFlops(strong bool, steps int) float64 {
	if strong {
		return n.overEdges(strongBuildFlops + strongStepFlops*float64(steps))
	}
	return n.overEdges(cheapStepFlops * float64(steps))
}

func (n Network) overEdges(perEdge float64) float64 {
	return perEdge * float64(n.Edges) * (1 + borderRowShare*float64(n.BorderRows))
}

// WorthOrdering reports that a factor is likely enough to beat PCG's work to count its flops exactly.
func (n Network) WorthOrdering(pcgFlops float64) bool {
	return switchingGain*n.EstimatedFlops < pcgFlops
}

// CheapLimit returns the steps after which one solve with the cheap preconditioner gives up.
func (n Network) CheapLimit() int {
	if n.Separable {
		return cheapSteps + stepsPerBorderRow*n.BorderRows
	}
	return serialCheapSteps + stepsPerBorderRow*n.BorderRows
}

// Outgrown reports that one metric's solves with the cheap preconditioner were long, and together near the limit for one.
// The next would be worse.
func (n Network) Outgrown(steps, solves int) bool {
	return n.Nodes > 0 && float64(steps) > nearLimit*float64(n.CheapLimit()*max(2, solves)/2)
}

// ApproxCholeskyLimit returns the steps after which one solve with that factor gives up.
func ApproxCholeskyLimit(borderRows int) int {
	return approxCholeskySteps + 4*stepsPerBorderRow*borderRows
}

// KeepDominated reports, from the steps of one metric, that a factor with gains needs its light edges.
func KeepDominated(steps, borderRows int) bool {
	return steps > thinnedSteps+4*stepsPerBorderRow*borderRows
}

// Deflate reports, from the steps of one metric, that a border is worth deflating, and that A's size allows for the basis.
func Deflate(steps, borderRows, rows, entries int) bool {
	return steps >= deflationSteps+deflationStepsPerRow*borderRows && borderRows*rows <= basisPerEntry*entries
}
