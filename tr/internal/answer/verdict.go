package answer

// maxTightening is the least factor by which one failed check lowers the aim for the rows.
const maxTightening = 1e-3

// Verdict says that an answer is optimal, or else what the method must tighten.
type Verdict struct {
	Optimal bool
	// RowShare, if not zero, is the share of the rows' present residual that would meet the tolerance.
	RowShare float64
	// Sharpen reports that the method has closed its own gap, and in the user's units a residual is still too large.
	Sharpen bool
}

// Judge returns the verdict on a, given the gap that the method measures in its own units.
func (a *Answer) Judge(ownGap, tolerance float64) Verdict {
	v := Verdict{
		Optimal: a.Worst() <= tolerance,
		Sharpen: a.Worst() > tolerance && ownGap <= tolerance/10,
	}
	if a.Primal > tolerance {
		v.RowShare = max(tolerance/a.Primal/2, maxTightening)
	} else if v.Sharpen && a.Gap > tolerance && a.Violation > 0 { // large multipliers may have magnified the rows' errors
		v.RowShare = 0.5
	}
	return v
}
