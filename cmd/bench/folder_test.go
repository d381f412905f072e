package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/bench/suite"
)

func verdicts(records []suite.Record) string {
	var all []string
	for _, r := range records {
		all = append(all, string(r.Verdict))
	}
	return strings.Join(all, " ")
}

func TestAFolderOfEveryFormat(t *testing.T) {
	out, _ := invoke(t, exitOK, "run testdata/tiny")
	contains(t, out, "6 of 6 solved", "tiny/road_net.tntp")
	if right := strings.Count(out, " right "); right != 6 {
		t.Errorf("%d answers are right, want 6:\n%s", right, out)
	}
}

func folderWith(t *testing.T, optima string) string {
	folder := t.TempDir()
	err := errors.Join(os.CopyFS(folder, os.DirFS("testdata/tiny")),
		os.WriteFile(filepath.Join(folder, "notes.txt"), nil, 0o666),
		os.WriteFile(filepath.Join(folder, "optima.tsv"), []byte(optima), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestFalseReferencesShowAsWrong(t *testing.T) {
	cases, err := folderCases(t.Context(), folderWith(t, "\ufeffStatus\tFile\tObjective\r\n\r\n"+
		"optimal\tpair.min\t14.001\r\noptimal\tnarrow.min\t0\r\nNA\tfloor.mps\r\nNA\tnotes.txt\r\nNA\twhole.lp\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := new(suite.Runner).Run(t.Context(), cases)
	if want := "WRONG WRONG unchecked FAILED"; err != nil || verdicts(records) != want {
		t.Fatalf("got %v and the error %v, want %v", verdicts(records), err, want)
	}
	if records[0].Note != "14, but the reference is 14.001" || !strings.Contains(records[3].Note, "--relax") {
		t.Errorf("the notes are %q and %q", records[0].Note, records[3].Note)
	}
}

// Each of the two links carries 2 trips. That costs 2 + 2²/2 in time, and 2·2 in tolls.
func TestAFlagAloneReplacesAFilesTollWeight(t *testing.T) {
	folder := folderWith(t, "file\tstatus\tobjective\tflags\n"+
		"road_net.tntp\toptimal\t12\nroad_net.tntp\toptimal\t8\t--toll-weight 0\n")
	path := filepath.Join(folder, "road_net.tntp")
	roads, err := os.ReadFile(path)
	if err := errors.Join(err, os.WriteFile(path, append([]byte("<TOLL FACTOR> 0.5\n"), roads...), 0o666)); err != nil {
		t.Fatal(err)
	}
	cases, err := folderCases(t.Context(), folder)
	if err != nil {
		t.Fatal(err)
	}
	records, err := new(suite.Runner).Run(t.Context(), cases)
	if err != nil || verdicts(records) != "right right" {
		t.Errorf("got %+v and the error %v", records, err)
	}
}

func TestBadFolders(t *testing.T) {
	const header = "file\tstatus\tobjective\tflags\n"
	for optima, want := range map[string]string{
		"file,status,objective\n":                         `optima.tsv:1: the header has no column "file"`,
		header:                                            "no problem is listed",
		header + "pair.min\tstalled\n":                    `optima.tsv:2: the status is "stalled"`,
		header + "pair.min\toptimal\tNA\n":                `optima.tsv:2: the objective of an optimum is "NA"`,
		header + "\toptimal\t1\n":                         "optima.tsv:2: the file's name is empty",
		header + "absent.min\tNA\n":                       "absent.min",
		header + "pair.min\tNA\tNA\t--faster\n":           "faster",
		header + "pair.min\tNA\tNA\trelax\n":              `"relax" is not a flag`,
		header + "arcs.csv\tNA\tNA\t--nodes absent.csv\n": "absent.csv",
	} {
		if _, err := folderCases(t.Context(), folderWith(t, optima)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want %q", optima, err, want)
		}
	}
}

// The optimum of mixture.nl has z = 0.6462 of its third variable, where z² e = (1 - z/2)(2 - z/2).
func TestAnNLFileIsACase(t *testing.T) {
	folder := folderWith(t, "file\tstatus\tobjective\tflags\nmixture.nl\toptimal\t0.6436595\n"+
		"whole.nl\tNA\nwhole.nl\toptimal\t0.6436595\t--relax\n")
	mixture := content(t, "../../testdata/mixture.nl")
	for name, file := range map[string]string{
		"mixture.nl": mixture, "whole.nl": strings.Replace(mixture, "0\t# discrete", "1\t# discrete", 1),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(file), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cases, err := folderCases(t.Context(), folder)
	if err != nil {
		t.Fatal(err)
	}
	records, err := new(suite.Runner).Run(t.Context(), cases)
	if want := "right FAILED right"; err != nil || verdicts(records) != want {
		t.Fatalf("got %v and the error %v, want %v", verdicts(records), err, want)
	}
	if r := records[0]; r.Rows != 2 || r.Columns != 3 || !strings.Contains(records[1].Note, "--relax") {
		t.Errorf("got %+v", records)
	}
}
