package nl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/tr"
)

// nearlyFeasible is the primal residual up to which the point of a stall is worth loading.
const nearlyFeasible = 1e-6

// solveCode returns AMPL's solve_result_num, whose hundreds are solved, doubtful, infeasible, unbounded, limit and failure.
func solveCode(result *tr.Result) int {
	if result == nil {
		return 501
	}
	switch result.Status {
	case tr.Optimal:
		return 0
	case tr.Stalled:
		if result.Residuals.Primal <= nearlyFeasible && len(ifFinite(result.X)) > 0 && vec.Finite(result.Objective) {
			return 100
		}
	case tr.Infeasible:
		return 200
	case tr.Unbounded:
		return 300
	case tr.IterationLimit:
		return 400
	case tr.TimeLimit:
		return 401
	case tr.Interrupted:
		return 402
	}
	return 500
}

// WriteSolution writes the .sol file that answers f: a message for the user, the point, the rows' multipliers, the
// status as AMPL's solve code, and the reduced costs as the suffixes rc, ipopt_zL_out and ipopt_zU_out.
// The result is in the program's own sense, as Solve returns it, which gives the
// multipliers AMPL's signs. A nil result reports a failure.
func (f *File) WriteSolution(w io.Writer, message string, result *tr.Result) error {
	if f == nil || f.Program == nil || f.Program.Base == nil {
		return errors.New("nl: the file has no program")
	}
	rows, columns := f.Program.Base.Dims()
	var duals, x []float64
	if result != nil {
		if len(result.X) != 0 && len(result.X) != columns || len(result.RowDuals) != 0 && len(result.RowDuals) != rows {
			return fmt.Errorf("nl: the result has %d values and %d row duals, for %d variables and %d constraints",
				len(result.X), len(result.RowDuals), columns, rows)
		}
		duals, x = ifFinite(result.RowDuals), ifFinite(result.X)
	}

	out := bufio.NewWriter(w)
	writeMessage(out, message)
	f.options.write(out, rows, len(duals), columns, len(x))
	var line []byte
	for _, values := range [][]float64{duals, x} {
		for _, v := range values {
			line = append(strconv.AppendFloat(line[:0], v, 'g', -1, 64), '\n')
			_, _ = out.Write(line) // Flush reports any error
		}
	}
	fmt.Fprintln(out, "objno 0", solveCode(result))
	if len(x) > 0 && len(ifFinite(result.ReducedCosts)) == columns {
		writeReducedCosts(out, f.Program.Base, result.ReducedCosts)
	}
	return out.Flush()
}

// writeReducedCosts also parts them as Ipopt does, into those of the lower bounds and of the upper ones.
func writeReducedCosts(out io.Writer, p *model.Program, costs []float64) {
	lower, upper := make([]float64, len(costs)), make([]float64, len(costs))
	for j, z := range costs {
		if z > 0 != p.Maximize {
			lower[j] = z
		} else {
			upper[j] = z
		}
	}
	const realOnVariables = 4
	for k, name := range []string{"rc", "ipopt_zL_out", "ipopt_zU_out"} {
		fmt.Fprintf(out, "suffix %d %d %d 0 0\n%s\n", realOnVariables, len(costs), len(name)+1, name)
		for j, z := range [...][]float64{costs, lower, upper}[k] {
			fmt.Fprintln(out, j, z) // a 0 too, since Pyomo would have no value for it
		}
	}
}

func ifFinite(values []float64) []float64 {
	if slices.ContainsFunc(values, func(v float64) bool { return !vec.Finite(v) }) {
		return nil
	}
	return values
}

// writeMessage leaves out the lines that a reader would take for the message's end.
func writeMessage(out io.Writer, message string) {
	lines := slices.DeleteFunc(strings.Split(message, "\n"), func(line string) bool {
		line = strings.TrimSpace(line)
		return line == "" || line == "Options"
	})
	if len(lines) == 0 {
		lines = []string{"Dikin"}
	}
	fmt.Fprint(out, strings.Join(lines, "\n"), "\n\n")
}

// write repeats the options, followed by the sizes. Readers expect some, so the usual ones stand in for none.
func (o options) write(out io.Writer, sizes ...int) {
	if len(o.values) == 0 {
		o.values = []int{1, 1, 0}
	}
	count := len(o.values)
	if o.hasTolerance() {
		count += 2 // which is how the form announces it
	}
	fmt.Fprintln(out, "Options")
	for _, n := range slices.Concat([]int{count}, o.values, sizes) {
		fmt.Fprintln(out, n)
	}
	if o.hasTolerance() {
		fmt.Fprintln(out, strconv.FormatFloat(o.boundTolerance, 'g', -1, 64))
	}
}
