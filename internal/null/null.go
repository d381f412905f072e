// Package null finds the nil pointers that hide inside interfaces, whose methods would panic.
package null

import (
	"reflect"

	"gonum.org/v1/gonum/mat"
)

// Is reports whether v is nil, a nil pointer of any type, or a transposed view of such a matrix.
func Is(v any) bool {
	if value := reflect.ValueOf(v); !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil() {
		return true
	}
	view, ok := v.(mat.Untransposer)
	return ok && Is(view.Untranspose())
}
