// Package finitejson writes a struct as encoding/json does, but with null for the NaNs and infinities that it refuses.
package finitejson

import (
	"encoding/json"
	"errors"
	"reflect"
)

// Marshal returns the exported fields of a struct, with those of the structs that it embeds by value. It calls no method
// of these structs, so it can serve as their MarshalJSON. The only tag that it reads is ",omitempty".
//
// A struct that embeds one with a MarshalJSON needs its own, or the promoted method would drop its other fields.
func Marshal(record any) ([]byte, error) { return appendStruct(nil, reflect.ValueOf(record)) }

func appendStruct(text []byte, v reflect.Value) (_ []byte, err error) {
	text = append(text, '{')
	separator := ""
	for _, field := range reflect.VisibleFields(v.Type()) {
		if field.Anonymous || !field.IsExported() || field.Tag.Get("json") == ",omitempty" && v.FieldByIndex(field.Index).IsZero() {
			continue
		}
		text = append(text, separator+`"`+field.Name+`":`...)
		if text, err = appendValue(text, v.FieldByIndex(field.Index)); err != nil {
			return nil, err
		}
		separator = ","
	}
	return append(text, '}'), nil
}

// appendValue takes apart only what encoding/json refuses, so all else has the form which that gives it.
func appendValue(text []byte, v reflect.Value) ([]byte, error) {
	whole, err := json.Marshal(v.Interface())
	if _, refused := errors.AsType[*json.UnsupportedValueError](err); refused {
		switch v.Kind() {
		case reflect.Float64:
			return append(text, "null"...), nil
		case reflect.Pointer:
			return appendValue(text, v.Elem())
		case reflect.Slice:
			return appendSlice(text, v)
		case reflect.Struct:
			return appendStruct(text, v)
		}
	}
	return append(text, whole...), err
}

func appendSlice(text []byte, v reflect.Value) (_ []byte, err error) {
	text = append(text, '[')
	for i := range v.Len() {
		if i > 0 {
			text = append(text, ',')
		}
		if text, err = appendValue(text, v.Index(i)); err != nil {
			return nil, err
		}
	}
	return append(text, ']'), nil
}
