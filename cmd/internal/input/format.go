package input

import (
	"path/filepath"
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
	NL     Format = "nl"
	GMNS   Format = "gmns"
)

// Set is the setter for a argv.Choice among the formats' names, which has checked the name.
func (f *Format) Set(name []byte) error {
	*f = Format(name)
	return nil
}

// FormatOfName returns the format that a file's extension suggests, or Auto.
func FormatOfName(path string) Format {
	switch strings.ToLower(filepath.Ext(unpackedName(path))) {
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
	case ".nl":
		return NL
	}
	return Auto
}

// unpackedName returns path without the extension of a compressed file.
func unpackedName(path string) string {
	for _, packed := range []string{".gz", ".bz2", ".xz", ".zst", ".zip"} {
		if extension := filepath.Ext(path); strings.EqualFold(extension, packed) {
			path = strings.TrimSuffix(path, extension)
		}
	}
	return path
}
