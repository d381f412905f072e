package table_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/table"
)

func TestReadPlaces(t *testing.T) {
	for file, want := range map[string]string{
		"node,x,y\na,1.5,-2\nb,,\n":              "[{a 1.5 -2 false}]",
		"Name;Lat;Lon\nBerlin;52,520;13,405\n":   "[{Berlin 13.405 52.52 true}]",
		"id,Northing (m),Easting (m)\n7,20,10\n": "[{7 10 20 false}]",
		"node,x,y\na,1,\n":                       `f:2: "" is not a coordinate`,
		"node,x,y\na,1,1e300\n":                  `f:2: "1e300" is not a coordinate`,
		"node,lon,lat\nTokyo,35.7,139.7\n":       "f:2: no place has the longitude 35.7 and the latitude 139.7",
		"node,x,lat\na,1,2\n":                    "found no columns x and y",
	} {
		places, err := table.ReadPlaces(t.Context(), strings.NewReader(file), &table.Options{Name: "f"})
		got := fmt.Sprint(places)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", file, got, want)
		}
	}
}

func TestBadPlaceLeavesSupplies(t *testing.T) {
	net := network.New()
	net.Connect("a", "b", 9, 1)
	var told []table.Place
	var warnings string
	err := table.ReadNodes(t.Context(), strings.NewReader("node,supply,x,y\na,4,1,2\nb,-4,east,3\n"), net, &table.Options{
		Place: func(p table.Place) { told = append(told, p) }, Warn: func(message string) { warnings += message },
	})
	if err != nil || net.Supply(1) != -4 || len(told) != 1 || told[0] != (table.Place{Node: "a", X: 1, Y: 2}) {
		t.Errorf("got the error %v, the supply %g and the places %v", err, net.Supply(1), told)
	}
	if !strings.Contains(warnings, `"east" is not a coordinate`) || strings.Contains(warnings, "not used") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func FuzzReadPlaces(f *testing.F) {
	f.Add("node,x,y\na,1.5,-2\nb,,\n")
	f.Add("Name;Lat;Lon\nBerlin;52,520;13,405\n")
	f.Fuzz(func(t *testing.T, file string) {
		places, _ := table.ReadPlaces(t.Context(), strings.NewReader(file), nil)
		for _, p := range places {
			if !(math.Abs(p.X) <= 1e15 && math.Abs(p.Y) <= 1e15) {
				t.Errorf("got %v", p)
			}
		}
	})
}
