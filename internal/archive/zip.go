package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/dikin-go/dikin/internal/memory"
	"github.com/dikin-go/dikin/internal/text"
)

// A zip file is held in memory because its index comes last. It may have maxZip bytes, and one part in memoryShare of
// those that are free.
const maxZip, memoryShare = 1 << 30, 4

// Workbook is a zip archive that has the parts of an Excel workbook. Reading it gives the archive's own bytes.
type Workbook struct {
	io.Reader
	Parts *zip.Reader
}

func isZip(head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
}

func openZip(in io.Reader, u *unpacker) (io.Reader, error) {
	u.format = "zip"
	limit := min(maxZip, memory.Available()/memoryShare)
	data, err := io.ReadAll(io.LimitReader(in, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the zip file passes the limit of %d MiB; unpack it first", limit>>20)
	}
	index, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to those paths
		return nil, fmt.Errorf("the zip archive or workbook is truncated or damaged: %w", err)
	}
	var files []*zip.File
	isWorkbook := false
	for _, f := range index.File {
		switch name := strings.ToLower(strings.Trim(strings.ReplaceAll(f.Name, `\`, "/"), "/")); {
		case name == "_rels/.rels", name == "xl/workbook.xml":
			isWorkbook = true
		case name == "xl/workbook.bin", name == "content.xml", name == "index/document.iwa":
			return nil, errors.New("this is a binary Excel, OpenDocument or Numbers file; save it as .xlsx or CSV")
		case !isClutter(f.Name):
			files = append(files, f)
		}
	}
	switch {
	case isWorkbook:
		return &Workbook{bytes.NewReader(data), index}, nil
	case len(files) == 0:
		return nil, errors.New("the zip archive holds no file")
	case len(files) > 1:
		return nil, fmt.Errorf("the zip archive holds %d files, such as %s and %s, and not one; unpack it first",
			len(files), text.Quote(files[0].Name), text.Quote(files[1].Name))
	case files[0].Flags&1 != 0:
		return nil, errors.New("the zip archive needs a password; unpack it first")
	}
	if u.r, err = files[0].Open(); err != nil {
		return nil, u.explain(err)
	}
	return u, nil
}

// isClutter recognises folders, and the files that desktops add unasked.
func isClutter(name string) bool {
	base := path.Base(name)
	return strings.HasSuffix(name, "/") || strings.HasPrefix(base, "._") || base == ".DS_Store" || base == "Thumbs.db"
}
