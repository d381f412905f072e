package peer

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/dikin-go/dikin/tr"
)

// driver is a compiled program that speaks the protocol of drivers/protocol.hpp.
type driver struct{ path, version string }

// run gives the driver its arrays, and reads the report on its last line.
func (d driver) run(ctx context.Context, mode string, limit time.Duration, arrays ...[]float64) (*Result, error) {
	cmd := exec.CommandContext(ctx, d.path, mode)
	cmd.Stdin = bytes.NewReader(encode(slices.Insert(arrays, 0, []float64{limit.Seconds()})))
	printed, err := capture(cmd)
	if err != nil {
		return nil, err
	}
	var report struct {
		Status             tr.Status
		Detail             string
		Objective, Seconds float64
		Iterations         int
		Bytes              int64
	}
	last := printed[strings.LastIndexByte(printed, '\n')+1:]
	if err := json.Unmarshal([]byte(last), &report); err != nil {
		return nil, fmt.Errorf("cannot read the report %q: %w", last, err)
	}
	if report.Status == tr.TimeLimit {
		return &Result{Status: tr.TimeLimit, Time: limit}, nil
	}
	return &Result{
		Status: report.Status, Detail: report.Detail, Objective: report.Objective, Iterations: report.Iterations,
		Time: duration(report.Seconds), PeakBytes: report.Bytes,
	}, nil
}

func encode(arrays [][]float64) []byte {
	var data []byte
	for _, array := range arrays {
		data = binary.NativeEndian.AppendUint64(slices.Grow(data, 8+8*len(array)), uint64(len(array)))
		for _, v := range array {
			data = binary.NativeEndian.AppendUint64(data, math.Float64bits(v))
		}
	}
	return data
}
