package sweep

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"reflect"
	"slices"
)

// A key says what a result is the answer to.
type key struct {
	// problem stands for the base and the settings that bear on an answer, and scenario for a name and its changes.
	problem, scenario string
}

func scenarioPrint(s *Scenario) string {
	changes := slices.Clone(s.Changes)
	for k := range changes {
		changes[k].Place = ""
	}
	return fingerprint(s.Name, changes)
}

// fingerprint digests all the data that the values lead to. It goes by reflection, so that no field which a model gains
// can be missed. Of a function it knows only that there is one.
func fingerprint(values ...any) string {
	const bits = 48
	return fmt.Sprintf("%012x", digestOf(reflect.ValueOf(values), map[uintptr]bool{})>>(64-bits))
}

func digestOf(v reflect.Value, within map[uintptr]bool) uint64 {
	hash := fnv.New64a()
	d := digest{out: hash, within: within}
	d.add(v)
	d.word(0) // FNV's high bits need a few more bytes to feel the last one
	return hash.Sum64()
}

type digest struct {
	out io.Writer
	// within has the pointers that lead to the current value, so that a cycle ends.
	within map[uintptr]bool
	buffer [8]byte
}

func (d *digest) word(w uint64) {
	binary.LittleEndian.PutUint64(d.buffer[:], w)
	_, _ = d.out.Write(d.buffer[:]) // a hash does not fail
}

func (d *digest) flag(set bool) {
	if set {
		d.word(1)
	} else {
		d.word(0)
	}
}

func (d *digest) add(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanFloat():
		d.word(math.Float64bits(v.Float()))
	case v.CanInt():
		d.word(uint64(v.Int()))
	case v.CanUint():
		d.word(v.Uint())
	case kind == reflect.Bool:
		d.flag(v.Bool())
	case kind == reflect.String:
		d.word(uint64(v.Len()))
		_, _ = io.WriteString(d.out, v.String())
	case kind == reflect.Slice || kind == reflect.Array:
		d.word(uint64(v.Len()))
		for k := range v.Len() {
			d.add(v.Index(k))
		}
	case kind == reflect.Struct:
		for k := range v.NumField() {
			d.add(v.Field(k))
		}
	case kind == reflect.Map:
		d.addMap(v)
	case kind == reflect.Interface && !v.IsNil():
		d.add(v.Elem())
	case kind == reflect.Pointer && !v.IsNil() && !d.within[v.Pointer()]:
		d.within[v.Pointer()] = true
		d.add(v.Elem())
		delete(d.within, v.Pointer())
	default:
		d.flag(v.IsZero())
	}
}

// addMap sums the entries, which come in no order.
func (d *digest) addMap(v reflect.Value) {
	var sum uint64
	for k, value := range v.Seq2() {
		sum += (digestOf(k, d.within) | 1) * digestOf(value, d.within)
	}
	d.word(sum)
}
