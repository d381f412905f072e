package expr_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
)

// Split a budget between two campaigns, whose returns diminish and whose audiences overlap.
func Example() {
	b := model.Builder{Maximize: true}
	b.Variable("radio", 0, math.Inf(1), -1)
	b.Variable("print", 0, math.Inf(1), -1)
	b.AtMost("budget", model.Terms{"radio": 1, "print": 1}, 10)
	base, err := b.Program()
	if err != nil {
		log.Fatal(err)
	}

	p := expr.New(base)
	reach := p.Linear(model.Terms{"radio": 2, "print": 1})
	p.Objective = expr.Sum(expr.Log(reach.Shift(1)).Scale(18), expr.Sqrt(p.Var("print")).Scale(4))

	r, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, global: %v\n", r.Status, !r.Local)
	fmt.Printf("radio %.2f, print %.2f\n", r.Value("radio"), r.Value("print"))
	fmt.Printf("one more unit of budget earns %.2f\n", r.Dual("budget"))
	// Output:
	// optimal, global: true
	// radio 6.30, print 3.70
	// one more unit of budget earns 1.08
}

// Fit a decay to measurements. That is not convex, so the start matters and the optimum is a local one.
func ExampleProgram_Column() {
	p := expr.New(&model.Program{Cost: make([]float64, 2)})
	size, rate := p.Column(0), p.Column(1)
	for t, measured := range []float64{8, 4, 2, 1} {
		miss := size.Mul(expr.Exp(rate.Scale(-float64(t)))).Shift(-measured)
		p.Objective = p.Objective.Add(expr.Square(miss))
	}
	p.Start = []float64{5, 1}

	r, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("size %.3f, rate %.3f, local: %v\n", r.X[0], r.X[1], r.Local)
	// Output: size 8.000, rate 0.693, local: true
}

func ExampleProgram_AddToRow() {
	b := model.Builder{Maximize: true}
	b.Variable("bonds", 0, 1, 2)
	b.Variable("shares", 0, 1, 5)
	b.Equal("whole", model.Terms{"bonds": 1, "shares": 1}, 1)
	b.AtMost("turnover", nil, 0.4)
	base, err := b.Program()
	if err != nil {
		log.Fatal(err)
	}

	p := expr.New(base)
	traded := expr.Norm1(p.Var("bonds").Shift(-0.7), p.Var("shares").Shift(-0.3))
	p.AddToRow("turnover", traded)
	r, err := p.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(traded)
	fmt.Printf("%v: shares %.2f, price of turnover %.2f\n", r.Status, r.Value("shares"), r.Dual("turnover"))
	// Output:
	// abs(bonds - 0.7) + abs(shares - 0.3)
	// optimal: shares 0.50, price of turnover 1.50
}
