package input

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Format is the name of a file format.
type Format string

// The formats. Auto is found by content.
const (
	Auto   Format = "auto"
	DIMACS Format = "dimacs"
	MPS    Format = "mps"
	LP     Format = "lp"
	CSV    Format = "csv"
	TNTP   Format = "tntp"
)

func formatNames() []string { return []string{"auto", "dimacs", "mps", "lp", "csv", "tntp"} }

// UnmarshalText sets f to the format with the given name.
func (f *Format) UnmarshalText(name []byte) error {
	if !slices.Contains(formatNames(), strings.ToLower(string(name))) {
		return fmt.Errorf("unknown format %q: want one of %s", name, strings.Join(formatNames(), ", "))
	}
	*f = Format(bytes.ToLower(name))
	return nil
}

// FormatOfName returns the format that a file's extension suggests, or Auto.
func FormatOfName(path string) Format {
	path = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2")
	switch filepath.Ext(path) {
	case ".min", ".max", ".asn", ".dmx", ".dimacs":
		return DIMACS
	case ".mps", ".qps":
		return MPS
	case ".lp":
		return LP
	case ".csv", ".tsv":
		return CSV
	case ".tntp":
		return TNTP
	}
	return Auto
}
