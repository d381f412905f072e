package sparse_test

import (
	"bytes"
	"context"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-go/dikin/internal/text/texttest"
	"github.com/dikin-go/dikin/sparse"
)

const banner = "%%MatrixMarket "

func readMarket(file string) (*sparse.CSR, error) {
	return sparse.ReadMatrixMarket(context.Background(), strings.NewReader(file), "f")
}

var marketFiles = map[string]*mat.Dense{
	"matrix coordinate real general\n% note\n\n2 2 3\n2 1 .5\n1 2 1e-300\n2 1 1": square(0, 1e-300, 1.5, 0),
	"MATRIX Coordinate Integer Symmetric\r\n2 2 2\r\n1\t1\t3\r\n1 2 4\r\n":       square(3, 4, 4, 0),
	"matrix coordinate real skew-symmetric\n2 2 1\n2 1 5\n":                      square(0, -5, 5, 0),
	"matrix coordinate pattern symmetric\n2 2 1\n2 1\n":                          square(0, 1, 1, 0),
	"matrix array real general\n2 2\n1\n2\n0\n4\n":                               square(1, 0, 2, 4),
	"matrix array real symmetric\n2 2\n1\n2\n3\n":                                square(1, 2, 2, 3),

	"matrix array real skew-symmetric\n3 3\n1\n2\n3\n": mat.NewDense(3, 3, []float64{0, -1, -2, 1, 0, -3, 2, 3, 0}),
	"vector coordinate real general\n2 1\n2 7\n":       mat.NewDense(2, 1, []float64{0, 7}),
}

func square(values ...float64) *mat.Dense { return mat.NewDense(2, 2, values) }

func TestReadMatrixMarket(t *testing.T) {
	for file, want := range marketFiles {
		if got, err := readMarket(banner + file); err != nil || !mat.Equal(got, want) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}

func TestBadMatrixMarket(t *testing.T) {
	const general = banner + "matrix coordinate real general\n"
	for _, c := range [][2]string{
		{"2 2 0\n", "f:1: want a first line"},
		{banner + "matrix coordinate complex general\n", "f:1: complex"},
		{general, "ends before its size line"},
		{general + "2 2 2\n1 1 1\n", "f:3: the file ends after 1 of its 2"},
		{general + "2 2 1\n1 1 1\n2 2 1\n", "f:4: there are more"},
		{general + "2 2 1\n0 1 1\n", "f:3: row 0, column 1 is outside"},
		{general + "2 2 1\n1 1 NaN\n", `f:3: "NaN" is not a number`},
		{general + "2 2 1\n1 1 inf\n", "f:3: the value +Inf"},
		{general + "2 2 1\n1 1\n", "f:3: the entry has 2 fields"},
		{general + "1000000000000 1 1\n", "f:2: "},
		{general + "2000000000 2000000000 1\n1 1 1\n", "f:2: the size 2000000000 by 2000000000 is beyond"},
		{general + "2000000000 2000000000 2000000000\n", "after 0 of its"},
		{banner + "matrix array real general\n100000 100000\n", "f:2: a 100000 by 100000 array"},
		{banner + "matrix array real symmetric\n2 3\n", "cannot be symmetric"},
		{banner + "matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "both triangles"},
		{banner + "matrix coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "f:3: row 1, column 1: a skew"},
	} {
		wantError(t, errorOf(readMarket(c[0])), c[1])
	}
}

func FuzzReadMatrixMarket(f *testing.F) {
	for file := range marketFiles {
		f.Add(banner + file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		a, err := readMarket(file)
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := sparse.WriteMatrixMarket(&written, a); err != nil {
			t.Fatal(err)
		}
		if again, err := readMarket(written.String()); err != nil || !reflect.DeepEqual(a, again) {
			t.Errorf("the matrix changed on being written as %q; error %v", written.String(), err)
		}
	})
}

func TestEndlessCommentsAreRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads a gigabyte")
	}
	file := texttest.Endless("%%MatrixMarket matrix array real general\n", "\n%"+strings.Repeat("x", 1<<15)+"\n")
	_, err := sparse.ReadMatrixMarket(t.Context(), file, "a.mtx")
	if err == nil || !strings.Contains(err.Error(), "no data since line 2") {
		t.Errorf("got %v", err)
	}
}
