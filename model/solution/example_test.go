package solution_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/solution"
)

func ExampleWriteCSV() {
	net := network.New()
	net.Connect("mill", "007", 6, 1)
	net.Connect("mill", "007", 9, 3)
	net.SetSupply(net.Node("mill"), 10)
	net.SetSupply(net.Node("007"), -10)
	result, err := net.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}

	file := solution.ForNetwork(net, &result.Result)
	file.RowDuals = nil // leave out the potentials
	if err := solution.WriteCSV(os.Stdout, file); err != nil {
		log.Fatal(err)
	}
	// Output:
	// kind,name,from,to,flow,reduced_cost
	// arc,,mill,'007,6,-2
	// arc,,mill,'007,4,0
	// node,mill,,,,
	// node,'007,,,,
	// status,optimal,,,,
	// objective,18,,,,
	// version,1,,,,
}

func ExampleRead() {
	const saved = `{"version": 1, "status": "optimal", "x": [2.5, 4], "column_names": ["wheat", "rye"]}`
	file, err := solution.Read(context.Background(), strings.NewReader(saved), "saved.json")
	if err != nil {
		log.Fatal(err)
	}
	for j, x := range file.X {
		fmt.Println(file.Columns.At(j), x)
	}
	// Output:
	// wheat 2.5
	// rye 4
}
