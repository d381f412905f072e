package program

// Position says where a column or a row rests. The constants are those of tr.Position.
type Position int8

// The positions.
const (
	Basic Position = iota
	AtLower
	AtUpper
	AtZero
)

// Basis has the positions of a program's columns, and then those of its rows.
type Basis []Position

// Rest returns the position nearest to the wanted one that the bounds allow, and the value there. A basic one's is zero.
func Rest(wanted Position, lower, upper float64) (Position, float64) {
	const largest = 0x1p1023
	switch hasLower, hasUpper := lower > -largest, upper < largest; {
	case wanted == Basic:
		return Basic, 0
	case hasUpper && (wanted == AtUpper || !hasLower):
		return AtUpper, upper
	case hasLower:
		return AtLower, lower
	}
	return AtZero, 0
}

// Opposite swaps AtLower and AtUpper.
func (p Position) Opposite() Position { return [...]Position{Basic, AtUpper, AtLower, AtZero}[p] }

// Start is a point with the multipliers of its rows and its bounds, and its basis if it has one.
type Start struct {
	X, Y, Z []float64
	Basis   Basis
}
