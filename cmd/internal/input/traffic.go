package input

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/dikin-go/dikin/internal/archive"
	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/gmns"
	"github.com/dikin-go/dikin/model/loaded"
	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/model/tntp"
	"github.com/dikin-go/dikin/model/traffic"
)

// isTraffic reports whether the problem is one of roads and trips, once the format is known.
func (r *Reader) isTraffic() bool {
	return r.Detected == TNTP || r.Detected == GMNS || r.Detected == CSV && r.Trips != nil
}

func (r *Reader) roads(ctx context.Context, in io.Reader, path string) (*traffic.Network, error) {
	if r.Detected == TNTP {
		return tntp.Read(ctx, in, &tntp.Options{Name: Name(path), Warn: r.Warn})
	}
	opts := r.tableOptions(path)
	opts.Header, opts.Undirected = r.Table.Header, r.Undirected
	return table.ReadTraffic(ctx, in, opts)
}

func isGMNS(path string) bool {
	_, err := os.Stat(filepath.Join(path, "link.csv"))
	return path != Stdin && err == nil
}

func (r *Reader) folder(ctx context.Context, path string) (*traffic.Network, error) {
	r.Detected = GMNS
	if err := r.checkFlags(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, name := range []string{"link", "node", "config", "lane", "movement", "use_definition", "use_group"} {
		r.Paths = append(r.Paths, filepath.Join(path, name+".csv"))
	}
	opts := &gmns.Options{Name: path, Warn: r.Warn}
	if place := r.Table.Place; place != nil {
		opts.Place = func(node string, x, y float64, degrees bool) {
			place(table.Place{Node: node, X: x, Y: y, Degrees: degrees})
		}
	}
	return gmns.Read(ctx, os.DirFS(path), opts)
}

// withTrips gives roads their trips, and what the flags say.
func (r *Reader) withTrips(ctx context.Context, path string, net *traffic.Network) (p loaded.Problem, err error) {
	net.SystemOptimum, net.SkipUnrouted = r.SystemOptimum, r.SkipUnrouted
	net.TollWeight, net.DistanceWeight = *cmp.Or(r.TollWeight, &net.TollWeight), *cmp.Or(r.DistanceWeight, &net.DistanceWeight)
	if r.Nodes != "" {
		err = r.with(ctx, r.Nodes, func(in io.Reader) error {
			closed, err := table.ReadNoThrough(ctx, in, net, r.tableOptions(r.Nodes))
			net.NoThrough = append(net.NoThrough, closed...)
			return err
		})
		if err != nil {
			return p, err
		}
	}
	files, err := r.tripFiles(path)
	if err != nil {
		return p, fmt.Errorf("%s: %w; name the trips file with --trips", Name(path), err)
	}
	net.Trips, err = gather(ctx, r, files, func(in io.Reader, path string) ([]traffic.Trip, error) {
		return r.trips(ctx, in, path, net)
	}, func(t *traffic.Trip) *string { return &t.Class })
	if err != nil {
		return p, err
	}
	if r.CloseZones {
		closeZones(net)
	}
	if err := r.setClasses(net); err != nil {
		return p, fmt.Errorf("%s: %w", Name(path), err)
	}
	return loaded.Problem{Traffic: net}, nil
}

func (r *Reader) tripFiles(path string) ([]string, error) {
	if r.Trips != nil {
		return r.Trips, nil
	} else if r.Detected == TNTP {
		beside, err := tripsBeside(path)
		return []string{beside}, err
	}
	inside := filepath.Join(path, "demand.csv")
	if _, err := os.Stat(inside); err != nil {
		return nil, errors.New("the folder has no demand.csv")
	}
	return []string{inside}, nil
}

// trips tells TNTP's form from a table by how it starts.
func (r *Reader) trips(ctx context.Context, in io.Reader, path string, net *traffic.Network) ([]traffic.Trip, error) {
	if _, isWorkbook := in.(*archive.Workbook); !isWorkbook {
		raw := bufio.NewReaderSize(in, firstLook)
		head, _ := raw.Peek(firstLook) // reading meets any error again
		if in = raw; FormatOfName(path) == TNTP || startsAsTNTP(head) {
			if net.Names != nil || net.Zones != nil {
				return nil, fmt.Errorf("%s: TNTP's trips go by the numbers of nodes, and this network has names; give a table", Name(path))
			}
			return tntp.ReadTrips(ctx, in, &tntp.Options{Name: Name(path), Warn: r.Warn})
		}
	}
	return table.ReadTrips(ctx, in, net, r.tableOptions(path))
}

func startsAsTNTP(head []byte) bool {
	if decoded, err := text.Decode(bytes.NewReader(head)); err == nil {
		head, _ = io.ReadAll(decoded) // a character that is cut short does no harm
	}
	words := bytes.Fields(bytes.ToLower(head))
	return len(words) == 0 || words[0][0] == '<' || words[0][0] == '~' ||
		len(words) > 1 && string(words[0]) == "origin" && isNumber(string(words[1])) && bytes.Contains(head, []byte(":"))
}

func closeZones(net *traffic.Network) {
	zones := map[int]bool{}
	for node := range net.Zones {
		zones[node] = true
	}
	for _, t := range net.Trips {
		zones[t.Origin], zones[t.Destination] = true, true
	}
	net.NoThrough = append(net.NoThrough, slices.Sorted(maps.Keys(zones))...)
}

func (r *Reader) setClasses(net *traffic.Network) error {
	used := map[string]bool{}
	for k, t := range net.Trips {
		if k == 0 || t.Class != net.Trips[k-1].Class {
			used[t.Class] = true
		}
	}
	for _, class := range net.Classes {
		if err := r.checkColumnOf(class.Name, used, r.Detected != GMNS); err != nil {
			return err
		}
	}
	class := func(name string) *traffic.Class {
		k := slices.IndexFunc(net.Classes, func(c traffic.Class) bool { return c.Name == name })
		if k < 0 {
			k, net.Classes = len(net.Classes), append(net.Classes, traffic.Class{Name: name})
		}
		return &net.Classes[k]
	}
	err := cmp.Or(
		setByClass("size", r.Sizes, used, func(name string, v float64) { class(name).Size = v }),
		setByClass("toll-weight", r.TollWeights, used, func(name string, v float64) { class(name).TollWeight = &v }),
		setByClass("distance-weight", r.DistanceWeights, used, func(name string, v float64) { class(name).DistanceWeight = &v }))
	tolled := slices.ContainsFunc(net.Links, func(l traffic.Link) bool { return l.Toll != 0 }) ||
		slices.ContainsFunc(net.Classes, func(c traffic.Class) bool { return c.Tolls != nil })
	if tolled && r.Detected != TNTP && r.TollWeight == nil && r.TollWeights == nil {
		r.Warn("the tolls count for nothing; give --toll-weight, the time that a unit of toll is worth")
	}
	return err
}
