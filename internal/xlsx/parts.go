package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"net/url"
	"path"
	"strings"
)

// link is a relationship from one part to another (ECMA-376, part 2).
type link struct{ id, kind, target string }

// partKey returns the form in which the names of parts are compared.
func partKey(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(path.Join("/", strings.ReplaceAll(name, `\`, "/")))
}

func indexParts(archive *zip.Reader) map[string]*zip.File {
	parts := map[string]*zip.File{}
	for _, f := range archive.File {
		parts[partKey(f.Name)] = f
	}
	return parts
}

// findWorkbook returns the name of the main part.
func (r *reader) findWorkbook() (string, error) {
	if r.parts["/_rels/.rels"] == nil {
		return "xl/workbook.xml", nil
	}
	links, err := r.linksOf("")
	if err != nil {
		return "", err
	}
	for _, l := range links {
		if l.kind == "officeDocument" {
			return l.target, nil
		}
	}
	return "", errors.New("the file has no workbook among its parts")
}

// linksOf returns the links of a part, or with no name those of the whole file.
func (r *reader) linksOf(part string) (links []link, err error) {
	folder, name := path.Split(part)
	err = r.walk(folder+"_rels/"+name+".rels", func(e xml.StartElement) error {
		target := strings.ReplaceAll(attribute(e, "Target"), `\`, "/")
		if !strings.HasPrefix(target, "/") {
			target = "/" + folder + target
		}
		l := link{attribute(e, "Id"), attribute(e, "Type"), path.Clean(target)[1:]}
		size := len(l.id) + len(l.kind) + len(target)
		l.kind = path.Base(l.kind)
		links = append(links, l)
		return r.spend(1, 4*cellBytes+size)
	}, nil)
	return links, err
}
