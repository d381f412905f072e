package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

const (
	townLinks = "../../testdata/town_links.csv"
	townTrips = "--trips=../../testdata/town_trips.csv"
)

// everyCommand solves a problem, and takes its answer through each kind of file.
func everyCommand(t *testing.T, objective float64, linear bool, problem ...string) (routes, skims string) {
	t.Helper()
	run := func(command string, more ...string) outcome {
		return dikin(t, slices.Concat([]string{command}, problem, more)...)
	}
	stored := []string{scratch(t, "s.json"), scratch(t, "s.csv"), scratch(t, "s.xlsx")}
	routes, skims = scratch(t, "routes.csv"), scratch(t, "skims.csv")
	run("solve", "--json", "-o", stored[0], "-o", stored[1], "-o", stored[2], "--routes", routes, "--skims", skims,
		"--report", scratch(t, "run.html")).reaches(objective)
	for _, solution := range stored {
		run("check", solution).exits(0)
		run("check", solution, "--routes", routes).exits(0)
	}
	if rounds := run("solve", "--json", "--warm-start", stored[0]).reaches(objective).object()["iterations"]; rounds != 0.0 {
		t.Errorf("%v rounds from the optimum", rounds)
	}
	if run("info").exits(0); linear {
		program := scratch(t, "p.mps")
		run("convert", program).exits(0)
		dikin(t, "solve", program, "--json").reaches(objective)
	}
	return contents(t, routes), contents(t, skims)
}

func TestClassesHubsPenaltiesAndTwoWayArcsInEveryCommand(t *testing.T) {
	problem := []string{
		save(t, "arcs.csv", "from,to,capacity,cost,cost:truck,reverse_capacity\nA,B,10,1,inf,\nB,A,1,3,4,14\n"),
		"--nodes", save(t, "hubs.csv", "node,throughput,handling_cost\nB,22,1\n"), "--size", "truck=2.5",
		"--demands", "car=" + save(t, "cars.csv", ",B\nA,12\n"),
		"--demands", save(t, "trucks.csv", "origin,destination,class,demand,penalty\nA,B,truck,6,9\n"),
	}
	routes, skims := everyCommand(t, 72, true, problem...)
	wantTexts(t, routes, "nodes,cost,class", ",2,A > B,6.5,truck")
	wantTexts(t, skims, "origin,destination,demand,cost,unmet,class", "A,B,6,")
	everyCommand(t, 22.0/27, true, append(problem, "--greatest-share")...)
	dikin(t, append([]string{"info"}, problem...)...).prints("truck: 6 of size 2.5", "barred from 1 arc", "1 with a throughput")
}

func TestAFullHubProvesDemandsInfeasible(t *testing.T) {
	hubs := save(t, "hubs.csv", "node,throughput\nPort,3\n")
	for _, name := range []string{"s.json", "s.csv"} {
		stored := scratch(t, name)
		dikin(t, "solve", freightArcs, freightDemands, "--nodes", hubs, "-o", stored).exits(1).prints("the hub Port")
		dikin(t, "check", freightArcs, stored, freightDemands, "--nodes", hubs).exits(0)
	}
}

func TestAHubWithOneCommodity(t *testing.T) {
	arcs, nodes := save(t, "arcs.csv", "from,to,cost\nA,H,1\nH,X,1\nA,X,5\n"), save(t, "n.csv", "node,supply,throughput\nA,9,\nH,0,4\nX,-9,\n")
	stored, page, program := scratch(t, "s.csv"), scratch(t, "run.html"), scratch(t, "p.mps")
	dikin(t, "solve", arcs, "--nodes", nodes, "--json", "-o", stored, "--report", page).reaches(33)
	wantTexts(t, contents(t, stored), "constraint,throughput of H")
	wantTexts(t, contents(t, page), "Hubs that are full")
	dikin(t, "check", arcs, stored, "--nodes", nodes).exits(0)
	dikin(t, "solve", arcs, "--nodes", nodes, "--json", "--warm-start", stored).reaches(33)
	dikin(t, "convert", arcs, program, "--nodes", nodes).exits(0)
	dikin(t, "solve", program, "--json").reaches(33)
	dikin(t, "convert", arcs, scratch(t, "p.min"), "--nodes", nodes).exits(2).logs("hubs")
}

func TestTrafficFromTablesInEveryCommand(t *testing.T) {
	// The first link takes 2 + x/10, so cars leave it for the second at a flow of 15. The toll keeps trucks off that.
	links := save(t, "links.csv", "from,to,capacity,free_flow_time,b,power,toll:truck\nA,B,20,2,1,1,\nA,B,,3.5,0,1,3\n")
	trips := save(t, "trips.csv", "origin,destination,class,trips\nA,B,car,10\nA,B,truck,5\n")
	_, skims := everyCommand(t, 2*15+15*15/20.0+3.5*5, false, links, "--trips", trips, "--size", "truck=2", "--toll-weight", "truck=0.5")
	wantTexts(t, skims, "A,B,10,3.5,0,car")

	selected := scratch(t, "bridge.csv")
	dikin(t, "solve", townLinks, townTrips, "--select-link", "Market,Bridge", "--select-link", "4", "--selected", selected).
		exits(0).logs("not unique")
	wantTexts(t, contents(t, selected), "2,Market,Bridge,West,East,", "4,West,Bypass,")
}

func TestClosedZonesAndStrandedTrips(t *testing.T) {
	links := save(t, "links.csv", "from,to,capacity,free_flow_time,b,power\n1,2,,1,0,1\n2,3,,1,0,1\n1,3,,5,0,1\n")
	trips := save(t, "trips.csv", ",2,3\n1,1,1\n")
	dikin(t, "solve", links, "--trips", trips, "--json").reaches(3)
	dikin(t, "solve", links, "--trips", trips, "--json", "--close-zones").reaches(6)
	dikin(t, "solve", links, "--trips", trips, "--json", "--nodes", save(t, "n.csv", "node,through\n2,no\n")).reaches(6)
	back, isle := save(t, "back.tntp", "Origin 3\n1 : 4;\n"), save(t, "isle.csv", "origin,destination,trips\n1,Isle,2\n")
	dikin(t, "solve", links, "--trips", trips, "--trips", back).exits(1).prints("--skip-unrouted")
	dikin(t, "solve", links, "--trips", isle).exits(2).logs("--skip-unrouted")
	_, skims := everyCommand(t, 3, false, links, "--trips", trips, "--trips", back, "--trips", isle, "--skip-unrouted")
	wantTexts(t, skims, "3,1,4,,4", "1,Isle,2,,2")
	dikin(t, "solve", river, "--trips", save(t, "m.csv", ",2\n1,10\n")).exits(0)
}

func TestAFolderInGMNS(t *testing.T) {
	folder, stored := t.TempDir(), scratch(t, "s.json")
	for name, content := range map[string]string{
		"config": "long_length,speed\nmile,mph\n", "node": "node_id,x_coord,y_coord,zone_id\n1,0,0,7\n2,1,0,\n3,2,0,8\n",
		"link":     "link_id,from_node_id,to_node_id,length,free_speed\na,1,2,1,30\nb,2,3,2,30\n",
		"movement": "node_id,ib_link_id,ob_link_id,penalty\n2,a,b,30\n", "demand": "o_zone_id,d_zone_id,volume\n7,8,10\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name+".csv"), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	routes := scratch(t, "routes.csv")
	dikin(t, "solve", folder, "--json", "-o", stored, "--routes", routes, "--report", scratch(t, "run.html")).reaches(65)
	wantTexts(t, contents(t, routes), "7,8,10,1 2,", "1 > 2 > 3,6.5")
	dikin(t, "check", folder, stored).exits(0)
	dikin(t, "info", folder).exits(0).prints("1 with a penalty")
	dikin(t, "solve", folder, "-o", filepath.Join(folder, "link.csv")).exits(2).logs("it is an input")
}

func TestFreightFlagsThatAreRefused(t *testing.T) {
	classes := save(t, "arcs.csv", "from,to,cost,cost:Van\nA,B,1,2\n")
	for want, args := range map[string][]string{
		"name the trips with --trips":   {townLinks},
		"Export each matrix as CSV":     {townLinks, "--trips", save(t, "trips.omx", "\x89HDF\r\n\x1a\n")},
		`no demand has the class "bus"`: {townLinks, townTrips, "--size", "bus=2"},
		"CLASS=SIZE":                    {townLinks, townTrips, "--size", "truck=0"},
		"does not combine with --trips": {townLinks, townTrips, "--greatest-share"},
		"there is no such link":         {townLinks, townTrips, "--select-link", "West,East", "--selected", scratch(t, "s.csv")},
		"go together":                   {townLinks, townTrips, "--select-link", "1"},
		"only --demands can have":       {classes},
		"write them alike":              {classes, "--demands", "van=" + save(t, "d.csv", ",B\nA,1\n")},
		"is for --demands":              {feed, "--greatest-share"},
		"--skims and --select-link are": {feed, "--skims", scratch(t, "s.csv")},
	} {
		dikin(t, append([]string{"solve"}, args...)...).exits(2).logs(want)
	}
}
