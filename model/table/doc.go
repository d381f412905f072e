// Package table reads networks from tables in CSV files and Excel workbooks: one of arcs, with [Read], and one of
// supplies, with [ReadNodes]. [ReadAll] reads those that one workbook has, wherever they stand on its
// sheets, and refuses other cells that look like part of the problem.
//
// The arcs have the columns from and to, and any of lower, capacity, cost, function, weight, exponent, gain and
// directed. The nodes have node, and supply, demand, or min_supply and max_supply. Tables are read as spreadsheets
// save them, in any usual encoding and with any usual delimiter and decimal mark. Where one could be read in two ways,
// the error names the field of [Options] that settles it.
// docs/formats-network.md and docs/workbooks.md have the details.
package table
