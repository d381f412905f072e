package ldl

import "github.com/dikin-go/dikin/internal/memory"

// lists holds a list of indices for each row or column.
type lists struct{ ptr, ind []int32 }

func (l lists) at(i int32) []int32 { return l.ind[l.ptr[i]:l.ptr[i+1]] }

// permutedRows returns the rows of the strict lower triangle, after index i has moved to position[i].
func permutedRows(a lists, position []int32) lists {
	n := len(position)
	ends := memory.Make[int32](n + 2)
	for i, p := range position {
		for _, j := range a.at(int32(i)) {
			if int(j) > i {
				ends[max(p, position[j])+2]++
			}
		}
	}
	accumulate(ends)
	ind := memory.Make[int32](int(ends[n+1]))
	for i, p := range position {
		for _, j := range a.at(int32(i)) {
			if int(j) > i {
				end := &ends[max(p, position[j])+1]
				ind[*end] = min(p, position[j])
				*end++
			}
		}
	}
	return lists{ends[:n+1], ind}
}

func (l lists) transposed() lists {
	n := len(l.ptr) - 1
	ends := memory.Make[int32](n + 2)
	for _, j := range l.ind {
		ends[j+2]++
	}
	accumulate(ends)
	ind := memory.Make[int32](len(l.ind))
	for i := range int32(n) {
		for _, j := range l.at(i) {
			ind[ends[j+1]] = i
			ends[j+1]++
		}
	}
	return lists{ends[:n+1], ind}
}

func accumulate[T int | int32](s []T) {
	for i := 1; i < len(s); i++ {
		s[i] += s[i-1]
	}
}

func filled(n int, value int32) []int32 {
	s := memory.Make[int32](n)
	for i := range s {
		s[i] = value
	}
	return s
}

func identity(n int) []int32 {
	s := memory.Make[int32](n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

func inverse(perm []int32) []int32 {
	inv := memory.Make[int32](len(perm))
	for k, i := range perm {
		inv[i] = int32(k)
	}
	return inv
}
