package input

import (
	"bytes"
	"context"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/table"
)

// nodeFileEnd is what follows NAME in the name of the node file for NAME_net.tntp.
var nodeFileEnd = regexp.MustCompile(`(?i)^_nodes?(\.tntp|\.txt)?(\.gz|\.bz2|\.xz|\.zst)?$`)

// Places reads the coordinates of nodes, from a TNTP node file or a table. It follows [Reader.Problem].
func (r *Reader) Places(ctx context.Context, path string) (places []table.Place, err error) {
	err = r.with(ctx, path, func(in io.Reader) error {
		_, isWorkbook := in.(*archive.Workbook)
		if format := FormatOfName(path); !isWorkbook && (format == TNTP || format != CSV && r.Detected == TNTP) {
			places, err = readNodeFile(ctx, in, Name(path))
		} else {
			places, err = table.ReadPlaces(ctx, in, &table.Options{
				Name: Name(path), WarnError: r.warnWithFlags, Explain: r.Explain,
				Delimiter: r.Table.Delimiter, Decimal: r.Table.Decimal, Columns: r.Table.Columns,
			})
		}
		return err
	})
	return places, err
}

// NodeFileBeside returns the path of NAME_node.tntp for NAME_net.tntp, or "" if there is none.
func NodeFileBeside(path string) string {
	match := netName.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return ""
	}
	folder, stem, found := filepath.Dir(path), match[1], ""
	entries, _ := os.ReadDir(folder) // the file is optional
	for _, entry := range entries {
		name := entry.Name()
		if len(name) < len(stem) || !strings.EqualFold(name[:len(stem)], stem) {
			continue
		}
		if nodeFileEnd.MatchString(name[len(stem):]) && (found == "" || strings.HasPrefix(name, stem)) {
			found = filepath.Join(folder, name)
		}
	}
	return found
}

// readNodeFile reads lines of "node x y ;", after any tags and one line of headings.
func readNodeFile(ctx context.Context, in io.Reader, name string) (places []table.Place, err error) {
	const farthest = 1e15 // keeps the differences of coordinates finite
	s, err := text.NewScanner(ctx, in, name)
	if err != nil {
		return nil, err
	}
	for first := true; s.Scan(); {
		line, _, _ := bytes.Cut(s.Line(), []byte("~"))
		fields := text.Fields(nil, bytes.TrimRight(line, "; \t"))
		if len(fields) == 0 || fields[0][0] == '<' {
			s.PassOver()
			continue
		}
		node, err := text.ParseInt(fields[0])
		isHeader := first && err != nil
		if first = false; isHeader {
			continue
		}
		if err != nil || len(fields) < 3 {
			return nil, s.Errorf("want a node's number, x and y, and the line is %s", text.Quote(line))
		}
		var xy [2]float64
		for k := range xy {
			if xy[k], err = text.ParseFloat(fields[k+1]); err != nil || !(math.Abs(xy[k]) <= farthest) {
				return nil, s.Errorf("%s is not a coordinate", text.Quote(fields[k+1]))
			}
		}
		places = append(places, table.Place{Node: strconv.Itoa(node), X: xy[0], Y: xy[1]})
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if places == nil {
		return nil, s.Errorf("the file has no nodes")
	}
	markDegrees(places)
	return places, nil
}

// markDegrees tells longitudes and latitudes, which TNTP also calls x and y, by a city's size: they lie close
// together, and far from the origin for their spread.
func markDegrees(places []table.Place) {
	const widestCity = 3
	first := places[0]
	for _, p := range places {
		near := math.Abs(p.X-first.X) < widestCity && math.Abs(p.Y-first.Y) < widestCity
		if !near || math.Abs(p.X) > 180 || math.Abs(p.Y) > 90 || math.Abs(p.Y) < 3*widestCity {
			return
		}
	}
	for k := range places {
		places[k].Degrees = true
	}
}
