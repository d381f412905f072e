package input

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var netName = regexp.MustCompile(`(?i)^(.*)_net`)

// tripsBeside finds NAME_trips.tntp for NAME_net.tntp, in any letter case and compressed or not.
func tripsBeside(path string) (string, error) {
	if path == Stdin {
		return "", errors.New("no trips lie beside it")
	}
	match := netName.FindStringSubmatch(filepath.Base(path))
	if match == nil {
		return "", errors.New("the name is not like NAME_net.tntp, so it does not lead to the trips")
	}
	folder, stem := filepath.Dir(path), match[1]
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	var found []string
	for _, extension := range []string{".tntp", ".txt", ""} {
		for _, compression := range []string{"", ".gz", ".bz2", ".xz", ".zst", ".zip"} {
			for _, entry := range entries {
				if strings.EqualFold(entry.Name(), stem+"_trips"+extension+compression) {
					found = append(found, entry.Name())
				}
			}
		}
	}
	if found == nil {
		return "", fmt.Errorf("there is no %s_trips.tntp beside it", stem)
	}
	// Where a_trips and A_trips are two files, a_net goes with the first.
	sameCase := slices.IndexFunc(found, func(name string) bool { return strings.HasPrefix(name, stem) })
	return filepath.Join(folder, found[max(sameCase, 0)]), nil
}
