package archive

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const content = "from,to,cost\na,b,1\n"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func closed(w io.Closer, file *bytes.Buffer) []byte {
	must(0, w.Close())
	return file.Bytes()
}

func zipped(names ...string) []byte {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range names {
		must(io.WriteString(must(w.Create(name)), content))
	}
	return closed(w, &file)
}

func packed() map[string][]byte {
	var file bytes.Buffer
	w := must(xz.WriterConfig{DictCap: 4096}.NewWriter(&file))
	must(io.WriteString(w, content))
	return map[string][]byte{
		"xz": closed(w, &file), "zstd": must(zstd.NewWriter(nil)).EncodeAll([]byte(content), nil),
		"zip": zipped("d/a.csv", "__MACOSX/d/._a.csv", "d/.DS_Store"),
	}
}

func unpack(t *testing.T, file []byte, w io.Writer) error {
	r, err := Open(t.Context(), bytes.NewReader(file))
	if err == nil {
		_, err = io.Copy(w, r)
	}
	return err
}

func TestWholeFilesUnpackAndCutOnesFail(t *testing.T) {
	for format, file := range packed() {
		var got strings.Builder
		if err := unpack(t, file, &got); err != nil || got.String() != content {
			t.Errorf("%s: got %q and %v", format, &got, err)
		}
		for size := len(xzMark); size < len(file); size++ {
			if err := unpack(t, file[:size], io.Discard); err == nil || !strings.Contains(err.Error(), format) {
				t.Errorf("%s cut to %d bytes: got %v", format, size, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	// Each block of zstd's repeats one byte 128 Ki times.
	bomb := "\x28\xb5\x2f\xfd\x00\x50" + strings.Repeat("\x02\x00\x10x", 4000)
	greedy := packed()["xz"]
	greedy[16] = 40
	for want, file := range map[string][]byte{
		"holds 2 files": zipped("a", "b"), "holds no file": zipped(), "OpenDocument": zipped("content.xml"),
		"passes the limit of 256 MiB": []byte(bomb), "dictionary passes the limit": greedy,
	} {
		if err := unpack(t, file, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, file := range packed() {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		var got bytes.Buffer
		err := unpack(t, file, &got)
		if len(file) > 0 && !strings.Contains("P\xfd\x28", string(file[:1])) && !isZstd(file) &&
			(err != nil || !bytes.Equal(got.Bytes(), file)) {
			t.Fatalf("a plain file gave %q and %v", &got, err)
		}
	})
}

func TestAWorkbookIsFoundWithinACompressedFile(t *testing.T) {
	book := zipped("book.xml", "_rels/.rels")
	var inGzip, inZip bytes.Buffer
	g, z := gzip.NewWriter(&inGzip), zip.NewWriter(&inZip)
	must(g.Write(book))
	must(must(z.Create("plan.xlsx")).Write(book))
	for format, file := range map[string][]byte{
		"none": book, "gzip": closed(g, &inGzip), "zip": closed(z, &inZip), "zstd": must(zstd.NewWriter(nil)).EncodeAll(book, nil),
	} {
		r, err := Open(t.Context(), bytes.NewReader(file))
		if found, ok := r.(*Workbook); !ok || len(found.Parts.File) != 2 {
			t.Errorf("%s: got a %T and %v", format, r, err)
		}
	}
}
