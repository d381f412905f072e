package table

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
	"github.com/dikin-go/dikin/model/traffic"
)

func TestRoadsTripsAndClosedNodes(t *testing.T) {
	const links = "from;to;capacity;Free-flow time (min);alpha;toll:truck;preload;reverse_capacity\n" +
		"Mill;7;900;2,5;;3;40;450\n7;Quay;;1;0,5;;;\n"
	roads, err := ReadTraffic(t.Context(), strings.NewReader(links), nil)
	if err != nil {
		t.Fatal(err)
	}
	want := []traffic.Link{
		{From: 8, To: 7, Capacity: 900, FreeFlowTime: 2.5, B: 0.15, Power: 4, Preload: 40},
		{From: 7, To: 9, Capacity: math.Inf(1), FreeFlowTime: 1, B: 0.5, Power: 4},
		{From: 7, To: 8, Capacity: 450, FreeFlowTime: 2.5, B: 0.15, Power: 4, Preload: 40},
	}
	if tolls := roads.Classes[0].Tolls; !slices.Equal(roads.Links, want) || tolls[0] != 3 || !math.IsNaN(tolls[1]) || tolls[2] != 3 {
		t.Errorf("got %+v", roads)
	}
	for _, table := range []string{"origin,destination,trips\nMill,Quay,5\n", ",Quay,7\nMill,5,0\n"} {
		trips, err := ReadTrips(t.Context(), strings.NewReader(table), roads, nil)
		if err != nil || !slices.Equal(trips, []traffic.Trip{{Origin: 8, Destination: 9, Volume: 5}}) {
			t.Errorf("%q: got %v and %v", table, trips, err)
		}
	}
	const stranded = "origin,destination,trips\nMill,Isle,5\n"
	if _, err := ReadTrips(t.Context(), strings.NewReader(stranded), roads, nil); !errors.Is(err, ErrNoArc) {
		t.Errorf("got %v", err)
	}
	trips, err := ReadTrips(t.Context(), strings.NewReader(stranded), roads, &Options{AddEnds: true})
	if err != nil || roads.ZoneName(trips[0].Destination) != "Isle" {
		t.Errorf("got %v and %v", trips, err)
	}
	var told string
	roads.Zones = map[int]string{8: "7"}
	trips, err = ReadTrips(t.Context(), strings.NewReader(",Quay\n7,1\n"), roads, &Options{Warn: func(m string) { told = m }})
	if err != nil || trips[0].Origin != 8 || !strings.Contains(told, `no zone has, such as "Quay"`) {
		t.Errorf("got %v, %q and %v", trips, told, err)
	}
	closed, err := ReadNoThrough(t.Context(), strings.NewReader("node,through\nMill,no\n7,\nQuay,yes\n"), roads, nil)
	if err != nil || !slices.Equal(closed, []int{8}) {
		t.Errorf("got %v and %v", closed, err)
	}
}

func TestClassesPenaltiesAndHubs(t *testing.T) {
	var classes []commodity.Class
	opts := &Options{Class: func(c commodity.Class) { classes = append(classes, c) }, Columns: map[string]string{"throughput": "capacity"}}
	net, err := Read(t.Context(), strings.NewReader("from,to,capacity,cost,Cost: Heavy goods ($)\nA,B,9,1,inf\nB,C,,2,\n"), opts)
	if err != nil || net.Arc(0).Capacity != 9 || classes[0].Name != "Heavy goods" || !math.IsInf(classes[0].Costs[0], 1) {
		t.Fatalf("got %+v and %v", classes, err)
	}
	err = ReadNodes(t.Context(), strings.NewReader("node,capacity,handling_cost\nA,,\nB,4,\nC,,2\n"), net, opts)
	if want := []network.Hub{{Node: 1, Throughput: 4}, {Node: 2, Throughput: math.Inf(1), HandlingCost: 2}}; err != nil || !slices.Equal(net.Hubs(), want) {
		t.Errorf("got %v and %v", net.Hubs(), err)
	}
	demands, err := ReadDemands(t.Context(), strings.NewReader("origin,destination,demand,class,penalty\nA,C,1,van,0\nA,C,2,,\n"), net, nil)
	if want := []commodity.Demand{{Destination: 2, Amount: 1, Class: "van", Optional: true}, {Destination: 2, Amount: 2}}; err != nil || !slices.Equal(demands, want) {
		t.Errorf("got %v and %v", demands, err)
	}
}

func TestFreightColumnsThatAreRefused(t *testing.T) {
	arcs := func(table string) error {
		_, err := Read(t.Context(), strings.NewReader(table), &Options{Class: func(commodity.Class) {}})
		return err
	}
	net := network.New()
	net.Connect("A", "B", 1, 1)
	nodes := func(table string) error { return ReadNodes(t.Context(), strings.NewReader(table), net, nil) }
	_, unheard := Read(t.Context(), strings.NewReader("from,to,cost:van\nA,B,1\n"), nil)
	_, penalty := ReadDemands(t.Context(), strings.NewReader("origin,destination,demand,penalty\nA,B,1,-1\n"), net, nil)
	_, untimed := ReadTraffic(t.Context(), strings.NewReader("from,to,capacity,free_flow_time\nA,B,1,\n"), nil)
	for want, err := range map[string]error{
		"this is a table of roads":             arcs("from,to,capacity,free_flow_time,b,power\nA,B,1,1,1,1\n"),
		":2: the arc is directed":              arcs("from,to,cost,directed,reverse_capacity\nA,B,1,yes,3\n"),
		":2: for the class van, the cost is":   arcs("from,to,cost,cost:van\nA,B,1,-3\n"),
		"two columns for its cost":             arcs("from,to,cost:van,price:van\nA,B,1,3\n"),
		"could limit what passes through it":   nodes("node,supply,capacity\nA,1,2\n"),
		"or what it supplies":                  nodes("node,capacity\nA,2\n"),
		":2: the throughput is -1":             nodes("node,throughput\nA,-1\n"),
		`node "a" is a hub, but no arc`:        nodes("node,throughput\na,1\n"),
		"there is no Options.Class":            unheard,
		":2: the penalty is -1":                penalty,
		":2: the cell free_flow_time is empty": untimed,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
