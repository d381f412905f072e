package gmns

import (
	"maps"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/dikin-go/dikin/model/table"
	"github.com/dikin-go/dikin/model/traffic"
)

// crossing has the zones W, N and E about the junction x, and a slow way round by y. Each link is a minute or five long.
func crossing(changes map[string]string) fstest.MapFS {
	tables := map[string]string{
		"config": "dataset_name,long_length,speed\nCrossing,meter,km/h\n",
		"node":   "node_id,x_coord,y_coord,node_type,zone_id\n1,0,0,centroid,W\n2,1,1,,N\n3,2,0,,E\n4,2,1,,E\nx,1,0,,\ny,0,1,,\n",
		"link": "link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes,allowed_uses\n" +
			"a,1,x,false,1000,60,,,\nb,x,2,1,1000,60,,1,\nc,x,3,TRUE,1000,60,500,,auto\n" +
			"d,1,y,1,5000,60,,1,\ne,y,2,1,5000,60,,1,\nf,1,4,1,500,30,,0,\"bus, bike\"\n",
		"lane":           "link_id,allowed_uses\nc,auto\nc,all\nc,bike\n",
		"movement":       "node_id,ib_link_id,ob_link_id,penalty,allowed_uses\nx,a,c,90,\nx,a,c,30,\nx,a,b,,bus\n",
		"use_definition": "use,pce\nsov,1\ntruck,2\nbus,3\nbike,0.5\n",
		"use_group":      "use_group,uses\nauto,\"sov,truck,bus\"\nall,\"auto,bike\"\n",
	}
	maps.Copy(tables, changes)
	files := fstest.MapFS{}
	for name, content := range tables {
		if content != "" {
			files[name+".csv"] = &fstest.MapFile{Data: []byte(content)}
		}
	}
	return files
}

func TestUnitsLanesUsesTurnsAndZones(t *testing.T) {
	net, err := Read(t.Context(), crossing(nil), nil)
	if err != nil {
		t.Fatal(err)
	}
	trips := "origin,destination,class,trips\nW,N,,0\nW,E,,0\nW,N,bus,0\nW,E,bus,0\nW,E,truck,500\nE,W,,0\n"
	if net.Trips, err = table.ReadTrips(t.Context(), strings.NewReader(trips), net, nil); err != nil {
		t.Fatal(err)
	}
	r, err := net.Solve(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	// The trucks just fill the two lanes of c. Only buses may turn left, and take the lane f.
	want := map[string]float64{"WN": 10, "WE": 2.65, "WNbus": 2, "WEbus": 1, "WEtruck": 2.65, "EW": math.Inf(1)}
	for s := range r.Skims() {
		key := net.ZoneName(s.Origin) + net.ZoneName(s.Destination) + s.Class
		if s.Cost != want[key] && !(math.Abs(s.Cost-want[key]) < 1e-9) {
			t.Errorf("%s takes %g, want %g", key, s.Cost, want[key])
		}
		delete(want, key)
	}
	reverse := traffic.Link{From: net.Links[0].To, To: 1}
	if len(want) > 0 || len(net.Links) != 11 || net.Links[6].From != reverse.From || net.Name != "Crossing" {
		t.Errorf("no skims for %v, in %+v", want, net)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	const link = "link_id,from_node_id,to_node_id,directed,length,free_speed\n"
	for want, changes := range map[string]map[string]string{
		"f/node.csv: file does not exist":             {"node": ""},
		`f/config.csv:2: the speed "knots"`:           {"config": "long_length,speed\nmile,knots\n"},
		`f/node.csv:3: the node_id "1" is empty or`:   {"node": "node_id\n1\n1.0\n"},
		"f/link.csv:1: there is no column to_node_id": {"link": "link_id,from_node_id\n"},
		`f/link.csv:2: the to_node_id "9" is not in`:  {"link": link + "a,1,9,1,1,1\n"},
		`f/link.csv:2: the length "far" is not a`:     {"link": link + "a,1,2,1,far,1\n"},
		"f/link.csv:2: the link needs a length and a": {"link": link + "a,1,2,1,1,\n"},
		`f/link.csv:2: the cell directed is "north"`:  {"link": link + "a,1,2,north,1,1\n"},
		`f/movement.csv:2: the ob_link_id "z" is not`: {"movement": "node_id,ib_link_id,ob_link_id\nx,a,z\n"},
	} {
		if _, err := Read(t.Context(), crossing(changes), &Options{Name: "f"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDoubtsAreTold(t *testing.T) {
	var told string
	_, err := Read(t.Context(), crossing(map[string]string{"config": "", "movement": "node_id,ib_link_id,ob_link_id\nx,b,c\n"}), &Options{Warn: func(m string) { told += m }})
	for _, want := range []string{"no config.csv", "have no capacity", "over an hour", "as from b to c"} {
		if err != nil || !strings.Contains(told, want) {
			t.Errorf("got %q and %v, want %q", told, err, want)
		}
	}
}

func TestALinkWithoutALengthIsStraight(t *testing.T) {
	net, err := Read(t.Context(), crossing(map[string]string{
		"config": "long_length,speed,crs\nkm,kph,EPSG:4326\n", "node": "node_id,x_coord,y_coord\n1,0,60\n2,0.2,60\n", "movement": "",
		"link": "link_id,from_node_id,to_node_id,free_speed\na,1,2,60\n",
	}), nil)
	if err != nil || math.Abs(net.Links[0].FreeFlowTime-11.12) > 0.01 {
		t.Errorf("got %+v and %v", net, err)
	}
}
