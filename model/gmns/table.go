package gmns

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/internal/vec"
)

// folder is the tables of one network.
type folder struct {
	ctx   context.Context
	files fs.FS
	name  string
}

// row is a line of a table. It keeps the first mistake in the cells that are read.
type row struct {
	columns map[string]int
	cells   []string
	err     error
}

// each calls do for every line of a table, which must have the columns. A missing table is [fs.ErrNotExist].
func (f folder) each(table string, columns []string, do func(*row) error) error {
	name := path.Join(f.name, table+".csv")
	file, err := f.files.Open(table + ".csv")
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w, and a GMNS folder has link.csv and node.csv", name, fs.ErrNotExist)
	} else if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer file.Close()
	decoded, err := text.Decode(file)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	in, r := csv.NewReader(decoded), &row{}
	in.ReuseRecord, in.FieldsPerRecord = true, -1
	for f.ctx.Err() == nil {
		if r.cells, err = in.Read(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if r.columns == nil {
			err = r.takeHeader(columns)
		} else if strings.TrimSpace(strings.Join(r.cells, "")) != "" {
			err = do(r)
		}
		if r.err != nil {
			err = r.err
		}
		if err != nil {
			line, _ := in.FieldPos(0)
			return fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
	return f.ctx.Err()
}

// optional is like each, for a table that may be missing.
func (f folder) optional(table string, columns []string, do func(*row) error) error {
	if err := f.each(table, columns, do); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (r *row) takeHeader(required []string) error {
	r.columns = map[string]int{}
	for k, heading := range r.cells {
		r.columns[strings.ToLower(strings.TrimSpace(heading))] = k
	}
	for _, column := range required {
		if _, ok := r.columns[column]; !ok {
			return fmt.Errorf("there is no column %s", column)
		}
	}
	return nil
}

// text returns a cell, which is empty if it is missing.
func (r *row) text(column string) string {
	k, ok := r.columns[column]
	if !ok || k >= len(r.cells) {
		return ""
	}
	if cell := strings.TrimSpace(r.cells[k]); cell != "NaN" && cell != "NULL" {
		return cell
	}
	return ""
}

// id returns a key. A data frame writes a column of whole numbers with gaps as 12.0.
func (r *row) id(column string) string {
	id := r.text(column)
	if whole, ok := strings.CutSuffix(id, ".0"); ok && strings.Trim(whole, "0123456789") == "" {
		id = whole
	}
	return strings.Clone(id)
}

// number returns the first of the columns that is filled, or the default.
func (r *row) number(byDefault float64, columns ...string) float64 {
	for _, column := range columns {
		if cell := r.text(column); cell != "" {
			v, err := text.ParseFloat([]byte(cell))
			if r.err == nil && (err != nil || !vec.Finite(v)) {
				r.err = fmt.Errorf("the %s %s is not a number", column, text.Quote(cell))
			}
			return v
		}
	}
	return byDefault
}

// size is like number, for one that may not be negative. It is NaN if it is missing.
func (r *row) size(columns ...string) float64 {
	v := r.number(math.NaN(), columns...)
	if v < 0 && r.err == nil {
		r.err = fmt.Errorf("the %s is %g, want 0 or more", columns[0], v)
	}
	return v
}

func orElse(v, otherwise float64) float64 {
	if math.IsNaN(v) {
		return otherwise
	}
	return v
}
