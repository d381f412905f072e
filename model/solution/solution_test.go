package solution

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/internal/text/texttest"
	"github.com/dikin-go/dikin/internal/vec"
	"github.com/dikin-go/dikin/tr"
)

func writers() map[string]func(io.Writer, *File) error {
	return map[string]func(io.Writer, *File) error{"json": WriteJSON, "csv": WriteCSV, "xlsx": WriteXLSX}
}

func list(names Names) (all []string) {
	for i := range names.Len {
		all = append(all, names.At(i))
	}
	return all
}

// content spells out what all formats keep. %x tells every two floats apart, even 0 and -0.
func content(f *File) string {
	farkas, ray := f.certificate()
	return fmt.Sprintf("%v %x %x %q", f.Status, f.Objective,
		[][]float64{f.X, f.RowDuals, f.ReducedCosts, f.TravelTimes, farkas, ray},
		[][]string{list(f.Rows), list(f.Columns), list(f.From), list(f.To)})
}

func roundTrip(t *testing.T, f *File) {
	t.Helper()
	for format, write := range writers() {
		var file bytes.Buffer
		if err := write(&file, f); err != nil {
			t.Fatal(err)
		}
		if format == "json" && !json.Valid(file.Bytes()) {
			t.Fatalf("not JSON:\n%s", &file)
		}
		back, err := Read(t.Context(), &file, format)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := content(back), content(f); got != want {
			t.Errorf("%s: read\n%.600s\nwant\n%.600s", format, got, want)
		}
	}
}

func TestNumbersKeepTheirBits(t *testing.T) {
	x := []float64{
		0, math.Copysign(0, -1), 0.1, 1.0 / 3, -1e-6, 1e15, 1e15 - 1, 1 << 53, -(1 << 63), 1e23,
		math.MaxFloat64, math.SmallestNonzeroFloat64, math.NaN(),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		if v := math.Float64frombits(random.Uint64()); vec.Finite(v) {
			x = append(x, v, random.NormFloat64()*math.Pow10(random.IntN(24)-8), float64(random.Int32()))
		}
	}
	roundTrip(t, &File{Result: tr.Result{Objective: 1.0 / 7, X: x, ReducedCosts: x, RowDuals: x[:9]}})
}

func TestEveryShapeRoundTrips(t *testing.T) {
	names := namesOf([]string{"=1+1", "'quoted", `a "b", c`, "line\nbreak",
		" padded ", "Köln", `back\slash`, "", "<b>"})
	v := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}
	cut := &tr.Certificate{RowDuals: v}
	for name, f := range map[string]*File{
		"program": {Result: tr.Result{X: v, RowDuals: v, ReducedCosts: v}, Rows: names, Columns: names},
		"cut":     {Result: tr.Result{Status: tr.Infeasible, Certificate: cut}, From: names, To: names},
		"ray":     {Result: tr.Result{Status: tr.Unbounded, X: v, Certificate: &tr.Certificate{Ray: v}}, Rows: names},
		"traffic": {Result: tr.Result{Status: tr.TimeLimit, X: v}, From: names, To: names, TravelTimes: v},
		"no rows": {Result: tr.Result{X: v, ReducedCosts: v}, Columns: names},
		"nothing": {Result: tr.Result{Status: tr.Interrupted, Objective: math.NaN()}},
	} {
		t.Run(name, func(t *testing.T) { roundTrip(t, f) })
	}
}

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	marked := []string{
		"=SUM(A1:A9)", "+1", "-x", "@cmd", "\t=1", " =1", "＝1", "007", "1e5", "1.10", "1/2", "2024-03-01", "12:30",
		"(5)", "$5", "5%", "123456789012", "TRUE", "false", "MARCH1", "Sept-2", "Oct 4, 2020", "#N/A", "'tis",
	}
	plain := []string{"0", "42", "Depot 7", "x_1", "_y", "Zürich", "May", "Market 1", "a;=1"}
	names := append(marked[:len(marked):len(marked)], plain...)
	var file bytes.Buffer
	if err := WriteCSV(&file, &File{Columns: namesOf(names)}); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(file.String(), "\ufeff") || !strings.Contains(file.String(), `"a;=1"`) {
		t.Errorf("want a byte-order mark, and quotes round a semicolon:\n%s", &file)
	}
	records, err := csv.NewReader(&file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for k, want := range names {
		if k < len(marked) {
			want = "'" + want
		}
		if got := records[k+1][1]; got != want {
			t.Errorf("cell %q, want %q", got, want)
		}
	}
}

// The two files stand for those that users have kept. Never change them.
func TestVersion1StillOpens(t *testing.T) {
	want := content(&File{
		Result: tr.Result{
			Status: tr.Infeasible, Objective: 87.5, X: []float64{20, 15}, RowDuals: []float64{0.1, -2.5},
			ReducedCosts: []float64{-1e-12, 0}, Certificate: &tr.Certificate{RowDuals: []float64{0, -1}},
		},
		Rows: namesOf([]string{"007", "Zürich"}),
		From: namesOf([]string{"007", "007"}), To: namesOf([]string{"Zürich", "Zürich"}),
	})
	for format := range writers() {
		data, err := os.ReadFile("testdata/version1." + format)
		if err != nil {
			t.Fatal(err)
		}
		f, err := Read(t.Context(), bytes.NewReader(data), format)
		if err != nil {
			t.Fatal(err)
		}
		if got := content(f); got != want {
			t.Errorf("%s: read\n%s\nwant\n%s", format, got, want)
		}
		if r := f.Residuals; format == "json" && (r.Primal != 0.0625 || !math.IsNaN(r.Dual) || r.Gap != 1e-9) {
			t.Errorf("residuals %v", r)
		}
		for size := range len(bytes.TrimSpace(data)) {
			if _, err := Read(t.Context(), bytes.NewReader(data[:size]), format); err == nil {
				t.Errorf("%s: the first %d bytes were read as a whole file", format, size)
			}
		}
	}
}

func TestTableSavedAgainByASpreadsheet(t *testing.T) {
	want := content(&File{
		Result: tr.Result{Status: tr.Optimal, Objective: 2.5, X: []float64{1.25}}, Columns: namesOf([]string{"Köln"}),
	})
	for _, file := range []string{
		"Monday\r\n\r\nName;Kind;Value\r\nK\xf6ln;column;1,25\r\n;;\r\nOptimal;status;\r\n2,5;objective;\r\n1;version;",
		"kind\tname\tvalue\rcolumn\tKöln\t1.25\r \rstatus\toptimal\t\robjective\t2.5\t\rversion\t1.0\t\r",
		"\"kind\", name, value\n column , \"Köln\", 1.25\nstatus, optimal,\nobjective, 2.5,\nversion, 1,\n",
	} {
		if f, err := Read(t.Context(), strings.NewReader(file), "f"); err != nil {
			t.Errorf("%q: %v", file, err)
		} else if got := content(f); got != want {
			t.Errorf("%q: read\n%s\nwant\n%s", file, got, want)
		}
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	const head = `{"version": 1, "status": "optimal",` + "\n"
	for file, want := range map[string]string{
		"":                                      "f: not a solution",
		"p min 2 1":                             "f: not a solution",
		`{"x": [1]}`:                            "f: there is no format version",
		`{"version": 2, "x": {"a": 1}}`:         "format version 2, and this release reads up to version 1",
		`{"version": 1}`:                        "f: the solution has no status",
		`{"version": 1, "status": "great"}`:     `unknown status "great"`,
		head + `"x": [1, NaN]}`:                 "f:2: invalid character 'N'",
		head + `"x": [1, "2"]}`:                 "entry 2 of a list",
		head + `"x": 3}`:                        "want a list of numbers",
		head + `"objective": "low"}`:            `f:2: "objective" cannot hold this string`,
		head + `"x": [1,2], "from": ["a"]}`:     "from has 1 entries, but to has 0",
		head + `"x":[1],"reduced_costs":[1,2]}`: "x has 1 entries, but reduced_costs has 2",

		"kind,name\nbasis,B\nversion,2\n":             "format version 2",
		"kind,name\nbasis,B\nversion,1\n":             `f:2: unknown kind of line "basis"`,
		"kind,name,value\ncolumn,x,ten\nversion,1,\n": "f:2: value: ",
		"kind,name,value\ncolumn,x\n":                 "f:2: the line has 2 cells, and the header 3",
		"kind;name;value\n":                           "f: there is no format version",
	} {
		if _, err := Read(t.Context(), strings.NewReader(file), "f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", file, err, want)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportErrors(t *testing.T) {
	for format, write := range writers() {
		err := write(fullDisk{}, &File{Result: tr.Result{X: make([]float64, 1e4)}})
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: error %v from a full disk", format, err)
		}
		uneven := &File{Result: tr.Result{X: []float64{1}}, TravelTimes: []float64{1, 2}}
		for _, f := range []*File{nil, {Rows: Names{Len: 1}}, uneven} {
			var file bytes.Buffer
			if err := write(&file, f); err == nil || file.Len() > 0 {
				t.Errorf("%s: error %v after %d bytes of %v", format, err, file.Len(), f)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for format := range writers() {
		data, err := os.ReadFile("testdata/version1." + format)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(t.Context(), bytes.NewReader(data), "")
		if err != nil {
			return
		}
		for format, write := range writers() {
			var again bytes.Buffer
			if err := write(&again, file); err != nil {
				t.Fatalf("%s: %v", format, err)
			}
			if _, err := Read(t.Context(), &again, format); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestReadLimitsEndlessText(t *testing.T) {
	if testing.Short() {
		t.Skip("reads millions of lines")
	}
	for _, c := range [][3]string{
		{`{"version": 1, "reason": "`, "x", "f: a value is longer than the limit of 4 MiB"},
		{"{", "\n", "f: a value is longer"},
		{"kind,name,value\ncolumn,", "x", "f:2: a line is longer than the limit of 4 MiB"},
		{"kind,name,value\ncolumn,\"", "x\n", "f:2: a line is longer"},
		{"kind,name\n", "\n", "f:2: a line is longer"},
		{"kind,name\n", ",\n", "more empty lines than the limit"},
	} {
		_, err := Read(t.Context(), texttest.Endless(c[0], c[1]), "f")
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %.100v, want %q", c[:2], err, c[2])
		}
	}
}

// cancelling is an empty file that cancels a context when it is read.
type cancelling context.CancelFunc

func (cancel cancelling) Read([]byte) (int, error) {
	cancel()
	return 0, io.EOF
}

func TestCancelWhileReading(t *testing.T) {
	for start, item := range map[string]string{`{"x": [`: "1,", "kind,name,value\n": "column,x,1\n"} {
		ctx, cancel := context.WithCancel(t.Context())
		file := io.MultiReader(strings.NewReader(start+strings.Repeat(item, 1e4)), cancelling(cancel),
			strings.NewReader(strings.Repeat(item, 1e5)))
		if _, err := Read(ctx, file, "f"); !errors.Is(err, context.Canceled) {
			t.Errorf("%q: got %v", start, err)
		}
	}
}
