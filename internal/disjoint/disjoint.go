// Package disjoint keeps a partition of the numbers below n, by union by size with path halving.
package disjoint

// Sets holds each member's parent or, at a root, minus the size of its set.
type Sets []int32

// New returns n sets of one member each.
func New(n int) Sets {
	s := make(Sets, n)
	s.Reset()
	return s
}

// Reset puts each member in a set of its own, whatever s held.
func (s Sets) Reset() {
	for i := range s {
		s[i] = -1
	}
}

// Find returns the root of i's set.
func (s Sets) Find(i int32) int32 {
	for {
		up := s[i]
		if up < 0 {
			return i
		}
		next := s[up]
		if next < 0 {
			return up
		}
		s[i], i = next, next
	}
}

// AreSiblings is a quick test that shows most members of one set to be so, once it has settled.
func (s Sets) AreSiblings(i, j int32) bool { return s[i] == s[j] && s[i] >= 0 }

// Join merges the sets of two members, and reports whether they were apart.
func (s Sets) Join(i, j int32) bool {
	i, j = s.Find(i), s.Find(j)
	if i == j {
		return false
	}
	if s[i] > s[j] {
		i, j = j, i
	}
	s[i] += s[j]
	s[j] = i
	return true
}
