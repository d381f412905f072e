package table_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/sweep"
	"github.com/dikin-go/dikin/model/table"
)

func TestReadChanges(t *testing.T) {
	const content = "\ufeffWhat-ifs for May\r\nScenario;What;Node;From;To;Arc;Value;Factor;Comment\r\n" +
		"storm;Capacity;; A ;B;;;0,5;wind\r\nboom;max supply;A;;;;inf;;\r\nstorm;close:Lorry;;;;7;;;\r\n"
	got, err := table.ReadChanges(t.Context(), strings.NewReader(content), &table.Options{Name: "c"})
	want := []sweep.Scenario{
		{Name: "storm", Changes: []sweep.Change{
			{What: sweep.Capacity, From: "A", To: "B", Value: 0.5, Multiply: true, Place: "c:3"},
			{What: sweep.Close, Arc: 7, Class: "Lorry", Place: "c:5"},
		}},
		{Name: "boom", Changes: []sweep.Change{{What: sweep.MaxSupply, Name: "A", Value: math.Inf(1), Place: "c:4"}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestChangesOnASheet(t *testing.T) {
	book := workbook(t, lanes, "Ifs:scenario|what|from|to|factor\n1|cost|a|7|1.5\n\n\n2|cost|||2")
	got, err := table.ReadChanges(t.Context(), book, &table.Options{Name: "f"})
	want := []sweep.Scenario{
		{Name: "1", Changes: []sweep.Change{{What: sweep.Cost, From: "a", To: "7", Value: 1.5, Multiply: true, Place: "f[Ifs]:2"}}},
		{Name: "2", Changes: []sweep.Change{{What: sweep.Cost, Value: 2, Multiply: true, Place: "f[Ifs]:5"}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestMistakesInChanges(t *testing.T) {
	const header = "scenario,what,arc,value,factor\n"
	for content, want := range map[string]string{
		"from,to\na,b\n":                    "c:1: found no header",
		"scenario,what,form,value\n":        `c:1: the heading "form" is not one of`,
		"scenario,what,node,name,value\n":   `c:1: both "node" and "name"`,
		header:                              "no rows below its header",
		header + "a,cost,,1,\n,cost,,1,\n":  "c:3: the cell scenario is empty",
		header + "a,,,1,\n":                 "c:2: the cell what is empty",
		header + "a,cost,0,1,\n":            `c:2: the arc "0" is not a place`,
		header + "a,cost,,1,2\n":            "c:2: the line has both",
		header + "a,cost,,,-25%\n":          "c:2: the factor -25% is a rise or a fall",
		header + "a,cost,,,\n":              "c:2: the line has neither",
		header + "a,cost,,1,\na,cost,,,x\n": `c:3: the factor "x" is not a number`,
	} {
		_, err := table.ReadChanges(t.Context(), strings.NewReader(content), &table.Options{Name: "c"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
