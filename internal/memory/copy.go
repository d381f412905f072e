package memory

// Clone returns a copy of s from [Make].
func Clone[T any](s []T) []T { return Concat(s, nil) }

// Concat returns a followed by b, in a slice from [Make].
func Concat[T any](a, b []T) []T { return append(append(Make[T](len(a) + len(b))[:0], a...), b...) }
