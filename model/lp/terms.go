package lp

import (
	"math"

	"github.com/dikin-go/dikin/internal/text"
)

// objectiveRow stands for the objective where a row's number is wanted.
const objectiveRow = -1

// sum is what is left of an expression once its coefficients are stored.
type sum struct {
	constant         float64
	terms, variables int
	// lone makes a number at the end of a line a constant, even if the next line begins with a variable.
	lone bool
}

// readSum reads terms for as long as signs join them. There may be none.
func (r *reader) readSum(row int) (sum, error) {
	var s sum
	for r.token.kind == sign || s.terms == 0 && r.atTerm() {
		if err := r.readTerm(row, &s); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (r *reader) atTerm() bool {
	return r.token.kind == number || r.token.kind == name || r.token.kind == openBracket
}

func (r *reader) readTerm(row int, s *sum) error {
	s.terms++
	factor := r.readSigns()
	if r.token.kind == openBracket {
		if row != objectiveRow {
			return r.Errorf("quadratic constraints are not supported")
		}
		return r.readQuadratic(factor)
	}
	if r.token.kind == number {
		factor *= r.token.value
		r.next()
		if s.lone && r.token.startsLine || !r.skip(times) && r.token.kind != name {
			s.constant += factor
			return nil
		}
	}
	j, err := r.readScaledVariable(factor)
	if err != nil {
		return err
	}
	s.variables++
	if row == objectiveRow {
		r.Columns[j].Cost += factor
	} else {
		r.Linear.Add(row, j, factor)
	}
	return nil
}

// skip moves past the token if it is of the given kind.
func (r *reader) skip(k kind) bool {
	found := r.token.kind == k
	if found {
		r.next()
	}
	return found
}

func (r *reader) readSigns() float64 {
	product := 1.0
	for ; r.token.kind == sign; r.next() {
		product *= r.token.value
	}
	return product
}

func (r *reader) readNumber() (float64, error) {
	value := r.readSigns()
	if r.token.kind != number {
		return 0, r.unexpected("a number")
	}
	value *= r.token.value
	r.next()
	return value, nil
}

func (r *reader) readScaledVariable(factor float64) (int, error) {
	if r.token.kind == name && math.IsInf(factor, 0) {
		return 0, r.Errorf("the coefficient of %s is infinite", text.Quote(r.token.text))
	}
	return r.readVariable()
}

func (r *reader) readVariable() (int, error) {
	if r.token.kind != name {
		return 0, r.unexpected("a variable")
	}
	known := len(r.Columns)
	j := r.Column(r.token.text, r.token.line)
	if j == known {
		if err := r.checkNewVariable(j); err != nil {
			return 0, err
		}
	}
	r.next()
	return j, nil
}

// readQuadratic reads "[ terms ] / 2", and adds it to ½ xᵀQx.
func (r *reader) readQuadratic(outerSign float64) error {
	r.next()
	for first := true; !r.skip(closeBracket); first = false {
		if !first && r.token.kind != sign {
			return r.unexpected("+, - or ]")
		}
		if err := r.readProduct(outerSign * r.readSigns()); err != nil {
			return err
		}
	}
	r.closing = true
	halved := r.skip(divide) && r.skipTwo()
	r.closing = false
	if !halved {
		return r.unexpected("/ 2 after the quadratic terms")
	}
	return nil
}

func (r *reader) skipTwo() bool { return r.token.value == 2 && r.skip(number) }

func (r *reader) readProduct(factor float64) error {
	if r.token.kind == number {
		factor *= r.token.value
		r.next()
		r.skip(times)
	}
	i, err := r.readScaledVariable(factor)
	if err != nil {
		return err
	}
	j := i
	switch {
	case r.skip(times):
		if j, err = r.readVariable(); err != nil {
			return err
		}
	case !r.skip(power):
		return r.unexpected("^ 2 or * and a variable")
	case !r.skipTwo():
		return r.unexpected("the exponent 2")
	}
	if i == j {
		r.Quadratic.Add(i, i, factor)
	} else {
		r.Quadratic.Add(i, j, factor/2)
		r.Quadratic.Add(j, i, factor/2)
	}
	return nil
}
