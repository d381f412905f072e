package nl_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/dikin-go/dikin/model/nl"
)

func ExampleRead() {
	problem, err := os.Open("../../testdata/mixture.nl")
	if err != nil {
		log.Fatal(err)
	}
	defer problem.Close()
	names, err := os.Open("../../testdata/mixture.col")
	if err != nil {
		log.Fatal(err)
	}
	defer names.Close()

	ctx := context.Background()
	file, err := nl.Read(ctx, problem, &nl.Options{Name: "mixture.nl", ColumnNames: names})
	if err != nil {
		log.Fatal(err)
	}
	r, err := file.Program.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, with %.3f mol of NO\n", r.Status, r.Value("NO"))
	// Output: optimal, with 0.646 mol of NO
}
