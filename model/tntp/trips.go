package tntp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dikin-go/dikin/internal/text"
	"github.com/dikin-go/dikin/model/traffic"
)

// The trips must add up to the header's total. A writer may have summed them before rounding each, or in single
// precision, so a difference up to totalRefused of the total gets only a warning, and one up to totalNoticed nothing.
const (
	totalNoticed = 1e-9
	totalRefused = 1e-5
)

type tripReader struct {
	*file
	trips  []traffic.Trip
	total  float64
	origin int         // the current one, or -1
	listed map[int]int // the line of each origin
	served map[int]int // for each destination, the line of the origin that listed it last
}

// ReadTrips reads a trips file, which may be compressed. It leaves out entries of 0.
// An error gives the line and the cause.
func ReadTrips(ctx context.Context, r io.Reader, opts *Options) ([]traffic.Trip, error) {
	f, err := open(ctx, r, opts)
	if err != nil {
		return nil, err
	}
	d := &tripReader{file: f, origin: -1, listed: map[int]int{}, served: map[int]int{}}
	for f.next() {
		if err := d.line(); err != nil {
			return nil, f.Errorf("%w", err)
		}
	}
	if err := d.finish(); err != nil {
		return nil, err
	}
	return d.trips, nil
}

func (d *tripReader) line() (err error) {
	const keyword = "origin"
	if len(d.data) >= len(keyword) && bytes.EqualFold(d.data[:len(keyword)], []byte(keyword)) {
		if d.origin, err = parseNode(keyword, bytes.TrimSpace(d.data[len(keyword):])); err != nil {
			return err
		}
		if first, repeated := d.listed[d.origin]; repeated {
			return fmt.Errorf("origin %d is already listed on line %d", d.origin, first)
		}
		d.listed[d.origin] = d.Number()
		return nil
	}
	if d.origin < 0 && d.tags[tagLinks].line > 0 {
		return errors.New("this file has links, and a trips file is needed; its name usually ends in _trips.tntp")
	}
	if d.origin < 0 {
		return fmt.Errorf(`found %s where "Origin NUMBER" should start the trips`, text.Quote(d.data))
	}
	for entry := range bytes.SplitSeq(d.data, []byte(";")) {
		if entry = bytes.TrimSpace(entry); len(entry) > 0 {
			if err := d.entry(entry); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *tripReader) entry(entry []byte) (err error) {
	destination, volume, ok := bytes.Cut(entry, []byte(":"))
	if !ok {
		return fmt.Errorf(`%s should read "DESTINATION : TRIPS;"`, text.Quote(entry))
	}
	t := traffic.Trip{Origin: d.origin}
	if t.Destination, err = parseNode("destination", bytes.TrimSpace(destination)); err != nil {
		return err
	}
	if t.Volume, err = parseAmount(bytes.TrimSpace(volume)); err != nil {
		return fmt.Errorf("the trips from %d to %d: %w", t.Origin, t.Destination, err)
	}
	if d.served[t.Destination] == d.listed[d.origin] {
		return fmt.Errorf("destination %d is listed twice for origin %d", t.Destination, t.Origin)
	}
	d.served[t.Destination] = d.listed[d.origin]
	if len(d.trips) == maxRecords {
		return fmt.Errorf("more trips than the limit of %d", maxRecords)
	}
	if t.Volume > 0 {
		d.trips, d.total = append(d.trips, t), d.total+t.Volume
	}
	return nil
}

func (d *tripReader) finish() error {
	if d.err != nil {
		return d.err
	}
	if len(d.listed) == 0 {
		return d.Errorf(`the file has no line "Origin NUMBER"`)
	}
	zones, err := d.count(tagZones)
	if err != nil {
		return err
	}
	if found := max(len(d.listed), len(d.served)); zones >= 0 && found > zones {
		d.WarnAt(d.tags[tagZones].line, "<%s> is %d, and the trips have at least %d", tagZones, zones, found)
	}
	return d.checkTotal()
}

func (d *tripReader) checkTotal() error {
	t, ok := d.tags[tagTotal]
	if !ok {
		d.WarnAt(1, "the header has no <%s>, so a file that was cut short would go unnoticed", tagTotal)
		return nil
	}
	declared, err := d.amount(tagTotal)
	if err != nil {
		return err
	}
	const mismatch = "the trips add up to %.12g, and line %d declares %.12g"
	switch miss := math.Abs(d.total - declared); {
	case miss <= totalNoticed*declared:
	case miss <= max(totalRefused*declared, roundingOf(t.value)):
		d.WarnAt(d.Number(), mismatch, d.total, t.line, declared)
	case d.total < declared:
		return d.Errorf(mismatch+"; the file may have been cut short", d.total, t.line, declared)
	default:
		return d.Errorf(mismatch, d.total, t.line, declared)
	}
	return nil
}

// roundingOf returns half a unit in the last place of a number, or 0 if it has an exponent.
func roundingOf(number []byte) float64 {
	if bytes.ContainsAny(number, "eEdD") {
		return 0
	}
	_, decimals, _ := bytes.Cut(number, []byte("."))
	return math.Pow10(-len(decimals)) / 2
}
