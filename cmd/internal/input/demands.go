package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dikin-go/dikin/cmd/internal/argv"
	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
)

// withDemands makes a network and its demands, which a workbook may have held already, into a problem.
func (r *Reader) withDemands(ctx context.Context, path string, p loaded.Problem) (_ loaded.Problem, err error) {
	c := p.Commodities
	if c == nil {
		c = &commodity.Problem{Network: p.Network}
		if err := checkCombines(c.Network); err != nil {
			return p, fmt.Errorf("%s: --demands does not combine with %w", Name(path), err)
		}
		c.Demands, err = gather(ctx, r, r.Demands, func(in io.Reader, path string) ([]commodity.Demand, error) {
			return table.ReadDemands(ctx, in, c.Network, r.tableOptions(path))
		}, func(d *commodity.Demand) *string { return &d.Class })
		if err != nil {
			return p, err
		}
	}
	c.GreatestShare, c.SkipUnrouted, c.Classes = r.GreatestShare, r.SkipUnrouted, r.classes
	used := map[string]bool{}
	for _, d := range c.Demands {
		used[d.Class] = true
	}
	for _, class := range c.Classes {
		if err := r.checkColumnOf(class.Name, used, true); err != nil {
			return p, fmt.Errorf("%s: %w", Name(path), err)
		}
	}
	if c.GreatestShare && slices.ContainsFunc(c.Demands, func(d commodity.Demand) bool { return d.Optional }) {
		r.Warn("--greatest-share is a share of all demands, so their penalties count for nothing")
	}
	return loaded.Problem{Commodities: c}, setByClass("size", r.Sizes, used, func(name string, size float64) {
		k := slices.IndexFunc(c.Classes, func(c commodity.Class) bool { return c.Name == name })
		if k < 0 {
			k, c.Classes = len(c.Classes), append(c.Classes, commodity.Class{Name: name})
		}
		c.Classes[k].Size = size
	})
}

// checkCombines names what a network has that demands cannot.
func checkCombines(net *network.Network) error {
	if hasSupplies(net) {
		return errors.New("supplies, since it says where each flow starts and ends; --nodes may then give only hubs")
	}
	known := func(name string) bool { return name == "two-way arcs" || name == "hubs" }
	if extensions := slices.DeleteFunc(net.Extensions(), known); len(extensions) > 0 {
		return errors.New(strings.Join(extensions, " or "))
	}
	return nil
}

// checkColumnOf doubts a class that the arcs have and the demands do not.
func (r *Reader) checkColumnOf(class string, used map[string]bool, warn bool) error {
	if used[class] {
		return nil
	}
	for _, other := range slices.Sorted(maps.Keys(used)) {
		if strings.EqualFold(class, other) {
			return fmt.Errorf("the network has the class %q where the demands have %q; write them alike", class, other)
		}
	}
	if warn {
		r.Warn(fmt.Sprintf("no demand has the class %q, so its column is not used", class))
	}
	return nil
}

// setByClass applies a flag's numbers, each of which must be for a class that is used.
func setByClass(flag string, numbers map[string]float64, used map[string]bool, set func(string, float64)) error {
	for _, name := range slices.Sorted(maps.Keys(numbers)) {
		if !used[name] {
			return fmt.Errorf("--%s: no demand has the class %q; they have %q", flag, name, slices.Sorted(maps.Keys(used)))
		}
		set(name, numbers[name])
	}
	return nil
}

// files sets a list of files, each of which may follow the class of all that it holds.
func (o *Options) files(dst *[]string) func(string) error {
	return func(value string) error {
		class, path, ok := strings.Cut(value, "=")
		if _, err := os.Stat(value); err == nil || !ok || strings.ContainsAny(class, `/\`) {
			class, path = "", value
		}
		o.fileClasses = append(o.fileClasses, norm.NFC.String(class))
		return argv.Paths(dst)(path)
	}
}

// gather joins the lists in several files, and gives a file's class to the entries that have none.
func gather[T any](ctx context.Context, r *Reader, paths []string,
	read func(in io.Reader, path string) ([]T, error), class func(*T) *string,
) (all []T, err error) {
	for k, path := range paths {
		var more []T
		err := r.with(ctx, path, func(in io.Reader) (err error) {
			more, err = read(in, path)
			return err
		})
		if errors.Is(err, table.ErrNoArc) {
			return nil, fmt.Errorf("%w; to set such demands aside, give --skip-unrouted", err)
		} else if err != nil {
			return nil, err
		}
		for i := 0; k < len(r.fileClasses) && i < len(more); i++ {
			if own := class(&more[i]); *own == "" {
				*own = r.fileClasses[k]
			}
		}
		if all == nil {
			all, more = more, nil
		}
		all = append(all, more...)
	}
	return all, nil
}
