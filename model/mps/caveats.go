package mps

import (
	"fmt"
	"slices"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model"
)

// The longest names, in bytes, that other programs read.
const longestInClp, longestInGLPK = 159, 255

// Caveats returns a sentence for each reason why GLPK, Clp or lp_solve would refuse or misread what [Write] makes of p,
// when they read it in the free form. It returns nil if there is none, or if p is not valid.
func Caveats(p *model.Program) []string {
	if p.Validate() != nil {
		return nil
	}
	var caveats []string
	if p.Maximize {
		caveats = append(caveats, "GLPK will refuse the section OBJSENSE, and Clp 1.17 will ignore it and minimise; "+
			"for them, delete its two lines and give glpsol --max or clp -max")
	}
	if p.Constant != 0 {
		caveats = append(caveats, fmt.Sprintf("GLPK and lp_solve will take the objective's constant, %v, for %v, "+
			"since they give its right-hand side the other sign; the optimal point is the same", p.Constant, -p.Constant))
	}
	if p.Quadratic != nil && p.Quadratic.NNZ() > 0 {
		caveats = append(caveats, "GLPK and lp_solve will refuse the section QUADOBJ, since they have no quadratic costs")
	}
	if len(p.Cost) == 0 {
		caveats = append(caveats, "lp_solve will fail on a problem with no variables")
	}
	w := writer{p: p}
	w.chooseNames()
	longest := slices.MaxFunc(slices.Concat(w.rows, w.columns, []string{w.objective}),
		func(a, b string) int { return len(a) - len(b) })
	if len(longest) > longestInClp {
		caveats = append(caveats, fmt.Sprintf("the name %s has %d bytes; Clp misreads more than %d, "+
			"and GLPK refuses more than %d", text.Quote(longest), len(longest), longestInClp, longestInGLPK))
	}
	return caveats
}
