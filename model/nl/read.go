package nl

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/expr"
	"github.com/dikin-go/dikin/model/internal/dag"
	"github.com/dikin-go/dikin/model/internal/draft"
)

// Options control [Read]. A nil *Options means the defaults.
type Options struct {
	// Name is the file's name, for messages.
	Name string
	// Warn is told of the first case of each kind where the file is doubtful, or where part of it is ignored.
	Warn func(message string)
	// RowNames and ColumnNames, if not nil, are the .row and .col files that go with it.
	RowNames, ColumnNames io.Reader
}

// File is what a .nl file holds.
type File struct {
	// Program has the first objective. Its Base marks the integer variables.
	Program *expr.Program

	options options
}

// Read reads a .nl file, which may be compressed by gzip or bzip2. Errors have the form "name:line: cause", or for
// the body of a binary file "name: byte offset: cause".
func Read(ctx context.Context, r io.Reader, opts *Options) (*File, error) {
	opts = cmp.Or(opts, &Options{})
	s, err := newSource(ctx, r, cmp.Or(opts.Name, "input"))
	if err != nil {
		return nil, err
	}
	rd := &reader{
		source: s, header: s.readHeader(), warn: opts.Warn, warned: map[string]bool{},
		definitions: map[int]dag.Expr{}, rowConstants: map[int]float64{}, objectivesSeen: map[int]bool{},
		bodies: map[int]position{},
	}
	if rd.ok() {
		rd.begin(ctx, opts)
	}
	for rd.advance() {
		rd.segment(rd.character())
	}
	if rd.checkComplete(); rd.ok() {
		rd.finish()
	}
	if !rd.ok() {
		return nil, rd.err
	}
	return &File{rd.program, rd.options}, nil
}

type reader struct {
	*source
	header
	warn   func(string)
	warned map[string]bool

	base    model.Program
	program *expr.Program
	graph   *dag.Graph

	objective             dag.Expr
	definitions           map[int]dag.Expr
	rowConstants          map[int]float64
	objectivesSeen        map[int]bool
	matrix                draft.Entries
	bodies                map[int]position // of the constraints that are not linear
	costs, guesses, duals []entry
	row                   []entry // the latest that was read

	segments, entriesSeen, gradientEntriesSeen, tokens, tokenRoom int

	operators []waiting
	operands  []dag.Expr
}

// position is where a record starts.
type position struct {
	line  int
	start int64
}

type entry struct {
	column int32
	value  float64
}

func (r *reader) begin(ctx context.Context, opts *Options) {
	// A program gives its graph only with a variable, and the true number of them is not yet to be trusted.
	r.program = expr.New(&model.Program{Cost: []float64{0}})
	r.graph, _ = dag.Expr(r.program.Column(0)).Root()
	r.program.Base, r.graph.Names, r.program.Rows = &r.base, &r.base, map[int]expr.Expr{}

	if names := r.readNames(ctx, opts.ColumnNames, ".col", r.columns, r.columns+r.defined); names != nil {
		r.base.ColumnNames = names[:r.columns:r.columns]
	}
	if names := r.readNames(ctx, opts.RowNames, ".row", r.rows, r.rows+r.objectives); names != nil {
		r.base.RowNames = names[:r.rows:r.rows]
		if len(names) > r.rows {
			r.base.ObjectiveName = names[r.rows]
		}
	}
}

// warnOnce reports something doubtful at the current record, unless it has reported one of that kind.
func (r *reader) warnOnce(kind, format string, args ...any) {
	if r.warn != nil && r.ok() && !r.warned[kind] {
		r.warned[kind] = true
		r.warn(r.place() + ": " + fmt.Sprintf(format, args...))
	}
}
