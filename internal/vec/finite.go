package vec

import "math"

// Finite reports whether v is neither infinite nor NaN. The shorter v-v == 0 will not do: once it is inlined, a
// product v can be fused with the subtraction, which then leaves the product's rounding error.
func Finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
