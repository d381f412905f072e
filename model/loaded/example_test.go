package loaded_test

import (
	"fmt"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/loaded"
)

func ExampleProblem() {
	p := loaded.Problem{Program: &model.Program{Cost: []float64{3, 5}}}
	switch {
	case p.Network != nil:
		fmt.Println(p.Network.Dims())
	case p.Program != nil:
		fmt.Println(p.Program.Dims())
	}
	// Output: 0 2
}
