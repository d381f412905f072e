// Package solution writes a solve's answer to a JSON file, a CSV file or an Excel workbook, in the user's own names,
// and reads it back.
//
// Every finite number is read back with the bits that it was written with. Files carry a format [Version], and a
// release reads every version up to its own. docs/cli.md describes the formats.
package solution
