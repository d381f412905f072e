package sweep

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// record is a line of a file of results.
type record struct {
	Result
	key
	// file and number say where the line was read.
	file   string
	number int
	// retry says that its scenario is to be solved again.
	retry bool
}

func (r *record) refuse(format string, args ...any) error {
	return &ForeignError{r.file, r.number, fmt.Sprintf(format, args...)}
}

// header is the first line of such a file.
const header = "scenario,status,objective,change,relative_change,sent,unmet,travel_time,iterations,pivots,reason,key\n"

// numbers has the fields in the order of their columns.
func (r *Result) numbers() []*float64 {
	return []*float64{&r.Objective, &r.Change, &r.RelativeChange, &r.Sent, &r.Unmet, &r.TravelTime}
}

// line returns exactly one line, so that one which was cut short is known by its missing end.
func (r *record) line() []byte {
	oneLine := strings.NewReplacer("\n", " ", "\r", " ").Replace
	cells := []string{oneLine(r.Scenario), r.Status.String()}
	for _, v := range r.numbers() {
		cells = append(cells, formatNumber(*v))
	}
	cells = append(cells, strconv.Itoa(r.Iterations), strconv.Itoa(r.Pivots), oneLine(r.Reason), r.problem+"-"+r.scenario)
	var line bytes.Buffer
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // a buffer does not fail
	return line.Bytes()
}

func formatNumber(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return ""
	case size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v+0, 'g', -1, 64) // adding 0 turns -0 into 0
}

// parseRecords leaves out a last line that has no end, as a killed run may leave it.
func parseRecords(name string, content []byte) ([]record, error) {
	content = bytes.ReplaceAll(bytes.TrimPrefix(content, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
	if strings.HasPrefix(header, string(content[:min(len(content), len(header)+1)])) {
		return nil, nil
	} else if !bytes.HasPrefix(content, []byte(header)) {
		return nil, &ForeignError{name, 1, "these are not the headings of a sweep's results"}
	}
	lines := csv.NewReader(bytes.NewReader(content[:bytes.LastIndexByte(content, '\n')+1]))
	headings, _ := lines.Read()
	var records []record
	for {
		cells, err := lines.Read()
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, &ForeignError{name, bad.StartLine, "the line is damaged: " + bad.Err.Error()}
		} else if errors.Is(err, io.EOF) {
			return records, nil
		} else if slices.Equal(cells, headings) { // files that were put end to end
			continue
		}
		line, _ := lines.FieldPos(0)
		r := record{file: name, number: line}
		if err := r.parse(cells); err != nil {
			return nil, r.refuse("the line is damaged: %v", err)
		}
		records = append(records, r)
	}
}

func (r *record) parse(cells []string) (err error) {
	r.Scenario, err = cells[0], r.Status.UnmarshalText([]byte(cells[1]))
	cells = cells[2:]
	for _, v := range r.numbers() {
		if *v = math.NaN(); cells[0] != "" && err == nil {
			*v, err = strconv.ParseFloat(cells[0], 64)
		}
		cells = cells[1:]
	}
	var errIterations, errPivots error
	r.Iterations, errIterations = strconv.Atoi(cells[0])
	r.Pivots, errPivots = strconv.Atoi(cells[1])
	r.Reason = cells[2]
	r.problem, r.scenario, _ = strings.Cut(cells[3], "-")
	return cmp.Or(err, errIterations, errPivots)
}
