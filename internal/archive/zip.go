package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/dikin-go/dikin/internal/text"
)

// maxZip is the limit on a zip file, which is held in memory because its index comes last.
const maxZip = 1 << 30

// Workbook is a zip archive that has the parts of an Excel workbook. Reading it gives the archive's own bytes.
type Workbook struct {
	io.Reader
	Parts *zip.Reader
}

func openZip(in io.Reader, u *unpacker) (io.Reader, error) {
	u.format = "zip"
	data, err := io.ReadAll(io.LimitReader(in, maxZip+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxZip {
		return nil, fmt.Errorf("the zip file passes the limit of %d GiB; unpack it first", maxZip>>30)
	}
	index, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written to those paths
		return nil, fmt.Errorf("the zip archive or workbook is truncated or damaged: %w", err)
	}
	var files []*zip.File
	for _, f := range index.File {
		switch name := strings.ToLower(f.Name); {
		case name == "xl/workbook.xml":
			return &Workbook{bytes.NewReader(data), index}, nil
		case name == "xl/workbook.bin", name == "content.xml", name == "index/document.iwa":
			return nil, errors.New("this is a binary Excel, OpenDocument or Numbers file; save it as .xlsx or CSV")
		case !isClutter(f.Name):
			files = append(files, f)
		}
	}
	switch {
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
