package vec

// Finite reports whether v is neither infinite nor NaN.
func Finite(v float64) bool { return v-v == 0 }
