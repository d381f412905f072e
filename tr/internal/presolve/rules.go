package presolve

// Rule is a reason to remove a row or a column.
type Rule uint8

// The rules. Those from DoubletonEquation on are beyond the scope Basic.
const (
	FixedColumn Rule = iota
	DualFixing
	RedundantRow
	SingletonRow
	ForcingRow
	ParallelRow
	DoubletonEquation
	SingletonColumn
	ImpliedFreeColumn
	ParallelColumn
	DominatedColumn
	ImpliedBound
	rules
)

func (r Rule) String() string {
	return [rules]string{
		"fixed columns", "dual fixing", "redundant rows", "singleton rows", "forcing rows", "parallel rows",
		"doubleton equations", "singleton columns", "implied free columns", "parallel columns", "dominated columns",
		"implied bounds",
	}[r]
}

// Count is what one rule has removed.
type Count struct{ Rows, Columns int }

// Counts has a Count for each Rule.
type Counts [rules]Count

// Scope says which rules may be used.
type Scope int

const (
	// Basic only fixes columns and removes rows, so the columns that are left mean what they did.
	// It is the scope for a user's function, and for a matrix that is nearly a network, whatever was asked for.
	Basic Scope = iota
	// KeepFeasible also substitutes and merges columns. A feasible point stays feasible.
	KeepFeasible
	// Full also fixes dominated columns.
	Full
)
