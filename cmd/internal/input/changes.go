package input

import (
	"context"
	"io"

	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/table"
)

// Changes reads a table of what-ifs.
func (r *Reader) Changes(ctx context.Context, path string) (scenarios []sweep.Scenario, err error) {
	err = r.with(ctx, path, func(in io.Reader) error {
		opts := r.tableOptions(path)
		opts.Delimiter = 0 // the header tells, and the problem's tables may come from elsewhere
		scenarios, err = table.ReadChanges(ctx, in, opts)
		return err
	})
	return scenarios, err
}
