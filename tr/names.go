package tr

import (
	"fmt"
	"slices"
	"strings"
)

func statusNames() []string {
	return []string{"stalled", "optimal", "infeasible", "unbounded", "iteration_limit", "time_limit", "interrupted"}
}

func methodNames() []string { return []string{"primal-dual", "affine"} }

func curvatureNames() []string { return []string{"auto", "differences", "lbfgs", "none"} }

func positionNames() []string { return []string{"basic", "lower", "upper", "zero"} }

// String returns the status's name, such as "optimal" or "time_limit".
func (s Status) String() string { return nameOf(s, statusNames()) }

// MarshalText returns the status's name.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText sets s to the status with the given name.
func (s *Status) UnmarshalText(name []byte) error { return setNamed(s, "status", name, statusNames()) }

// String returns "primal-dual" or "affine".
func (m Method) String() string { return nameOf(m, methodNames()) }

// MarshalText returns the method's name.
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText sets m to the method with the given name.
func (m *Method) UnmarshalText(name []byte) error { return setNamed(m, "method", name, methodNames()) }

// String returns "auto", "differences", "lbfgs" or "none".
func (c Curvature) String() string { return nameOf(c, curvatureNames()) }

// MarshalText returns the source's name.
func (c Curvature) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText sets c to the source with the given name.
func (c *Curvature) UnmarshalText(name []byte) error {
	return setNamed(c, "curvature", name, curvatureNames())
}

// String returns "basic", "lower", "upper" or "zero".
func (p Position) String() string { return nameOf(p, positionNames()) }

// MarshalText returns the position's name.
func (p Position) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText sets p to the position with the given name.
func (p *Position) UnmarshalText(name []byte) error {
	return setNamed(p, "position", name, positionNames())
}

func nameOf[E ~int | ~int8](e E, names []string) string {
	if e < 0 || int(e) >= len(names) {
		return fmt.Sprintf("%T(%d)", e, int(e))
	}
	return names[e]
}

func setNamed[E ~int | ~int8](e *E, noun string, name []byte, names []string) error {
	i := slices.Index(names, string(name))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: want one of %s", noun, name, strings.Join(names, ", "))
	}
	*e = E(i)
	return nil
}
