package suite

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dikin-go/dikin/model"
	"github.com/dikin-go/dikin/model/dimacs"
	"github.com/dikin-go/dikin/model/lp"
	"github.com/dikin-go/dikin/model/mps"
	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/model/tntp"
)

var errExtension = errors.New("want the extension .min, .max, .asn, .dmx, .mps, .qps, .lp, .csv or .tntp")

// File returns the case of a problem file. Its extension tells its format, and .gz or .bz2 may follow.
//
// The flags are those of the dikin command that say how to read a file: --relax, --nodes, --trips, --toll-weight and
// --distance-weight.
func File(path string, flags ...string) (Case, error) { return fileCase(path, "", flags) }

// file says how to load a problem.
type file struct {
	path, nodes, trips string
	relax              bool
	// The weights are nil to keep those that the file gives.
	tollWeight, distanceWeight *float64
}

// fileCase starts the flags' relative paths from the folder.
func fileCase(path, folder string, flags []string) (Case, error) {
	if _, err := os.Stat(path); err != nil {
		return Case{}, err
	}
	f := &file{path: path}
	c := Case{Name: path}
	set := flag.NewFlagSet(path, flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.BoolVar(&f.relax, "relax", false, "")
	extension := filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2"))
	switch extension {
	case ".min", ".max", ".asn", ".dmx":
		c.load = f.loadDIMACS
	case ".mps", ".qps":
		c.load = f.loadMPS
	case ".lp":
		c.load = f.loadLP
	case ".csv":
		c.load = f.loadTable
		set.Func("nodes", "", pathFlag(&f.nodes, folder))
	case ".tntp":
		c.load = f.loadTNTP
		set.Func("trips", "", pathFlag(&f.trips, folder))
		set.Func("toll-weight", "", weightFlag(&f.tollWeight))
		set.Func("distance-weight", "", weightFlag(&f.distanceWeight))
	default:
		return Case{}, fmt.Errorf("%s: %w", path, errExtension)
	}
	if err := set.Parse(flags); err != nil {
		return Case{}, fmt.Errorf("%s: bad flags for a %s file: %w", path, extension, err)
	}
	if set.NArg() > 0 {
		return Case{}, fmt.Errorf("%s: %q is not a flag", path, set.Arg(0))
	}
	return c, nil
}

func pathFlag(dst *string, folder string) func(string) error {
	return func(path string) error {
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		*dst = path
		_, err := os.Stat(path)
		return err
	}
}

func weightFlag(dst **float64) func(string) error {
	return func(number string) error {
		weight, err := strconv.ParseFloat(number, 64)
		*dst = &weight
		return err
	}
}

// read opens a file for one of the formats' readers.
func read[T, Options any](ctx context.Context, path string, options *Options,
	reader func(context.Context, io.Reader, *Options) (T, error),
) (none T, err error) {
	f, err := os.Open(path)
	if err != nil {
		return none, err
	}
	defer f.Close()
	return reader(ctx, f, options)
}

func (f *file) loadDIMACS(ctx context.Context) (*problem, error) {
	net, err := read(ctx, f.path, &dimacs.Options{Name: f.path}, dimacs.Read)
	if err != nil {
		return nil, err
	}
	return fromNetwork(net), nil
}

func (f *file) loadMPS(ctx context.Context) (*problem, error) {
	return f.program(read(ctx, f.path, &mps.Options{Name: f.path}, mps.Read))
}

func (f *file) loadLP(ctx context.Context) (*problem, error) {
	return f.program(read(ctx, f.path, &lp.Options{Name: f.path}, lp.Read))
}

func (f *file) program(p *model.Program, err error) (*problem, error) {
	if err != nil {
		return nil, err
	}
	if f.relax {
		p = p.Relaxed()
	}
	if _, err := p.Problem(); errors.Is(err, model.ErrInteger) {
		return nil, fmt.Errorf("%s: %w; --relax solves the relaxation", f.path, err)
	}
	return fromProgram(p), nil
}

func (f *file) loadTable(ctx context.Context) (*problem, error) {
	net, err := read(ctx, f.path, &table.Options{Name: f.path}, table.Read)
	if err != nil {
		return nil, err
	}
	if f.nodes == "" {
		p := fromNetwork(net)
		p.warning = "no node supplies or needs anything; give the table of supplies with --nodes"
		return p, nil
	}
	nodes, err := os.Open(f.nodes)
	if err != nil {
		return nil, err
	}
	defer nodes.Close()
	if err := table.ReadNodes(ctx, nodes, net, &table.Options{Name: f.nodes}); err != nil {
		return nil, err
	}
	return fromNetwork(net), nil
}

func (f *file) loadTNTP(ctx context.Context) (*problem, error) {
	roads, err := read(ctx, f.path, &tntp.Options{Name: f.path}, tntp.Read)
	if err != nil {
		return nil, err
	}
	roads.TollWeight = *cmp.Or(f.tollWeight, &roads.TollWeight)
	roads.DistanceWeight = *cmp.Or(f.distanceWeight, &roads.DistanceWeight)
	path, err := f.tripsPath()
	if err != nil {
		return nil, err
	}
	if roads.Trips, err = read(ctx, path, &tntp.Options{Name: path}, tntp.ReadTrips); err != nil {
		return nil, err
	}
	return fromTraffic(roads), nil
}

func (f *file) tripsPath() (string, error) {
	if f.trips != "" {
		return f.trips, nil
	}
	stem, _, _ := strings.Cut(filepath.Base(f.path), "_net.tntp")
	path := filepath.Join(filepath.Dir(f.path), stem+"_trips.tntp")
	for _, compression := range []string{"", ".gz", ".bz2"} {
		if _, err := os.Stat(path + compression); err == nil {
			return path + compression, nil
		}
	}
	return "", fmt.Errorf("%s: its trips are not at %s; name them with --trips in an optima.tsv", f.path, path)
}
