package tntp_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/tntp"
	"github.com/dikin-go/dikin/model/traffic"
)

const (
	netFile = "<NUMBER OF NODES> 3\n<FIRST THRU NODE>\t2\t\n<NUMBER OF LINKS> 2\n<TOLL FACTOR> 0.5\n" +
		"<ORIGINAL HEADER>~ Tail Head\n<END OF METADATA>\n\n~ init_node term_node capacity length free_flow_time b power\n" +
		"\t1\t2\t900\t3\t4.5\t0.15\t4\t30\t7\t1\t;\n\t2\t2146237932\t1\t0\t0\t0.0E+00\t0\t0\t0\tramp;\n"
	tripsFile = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 16.5\n<END OF METADATA>\n" +
		"Origin 1\n 1 : 0.0; 2 :\t6.5;\n3:4;\n~ a comment\nOrigin\t2\n\nOrigin 3\n 1 : 6 ;\n"
)

func readNet(content string) (net *traffic.Network, warnings []string, err error) {
	opts := &tntp.Options{Name: "f", Warn: func(m string) { warnings = append(warnings, m) }}
	net, err = tntp.Read(context.Background(), strings.NewReader(content), opts)
	return net, warnings, err
}

func readTrips(content string) (trips []traffic.Trip, warnings []string, err error) {
	opts := &tntp.Options{Name: "f", Warn: func(m string) { warnings = append(warnings, m) }}
	trips, err = tntp.ReadTrips(context.Background(), strings.NewReader(content), opts)
	return trips, warnings, err
}

func TestRead(t *testing.T) {
	wantLinks := []traffic.Link{
		{From: 1, To: 2, Capacity: 900, Length: 3, FreeFlowTime: 4.5, B: 0.15, Power: 4, Toll: 7},
		{From: 2, To: 2146237932, Capacity: 1},
	}
	wantTrips := []traffic.Trip{
		{Origin: 1, Destination: 2, Volume: 6.5}, {Origin: 1, Destination: 3, Volume: 4},
		{Origin: 3, Destination: 1, Volume: 6},
	}
	for _, save := range []func(string) string{
		strings.Clone, strings.ToLower, strings.ToUpper, strings.TrimSpace,
		strings.NewReplacer("\n", "\r\n", "\t", "  ").Replace, strings.NewReplacer(";\n", "\n").Replace,
	} {
		net, warnings, err := readNet(save(netFile))
		if err != nil || warnings != nil || !slices.Equal(net.Links, wantLinks) || net.FirstThruNode != 2 ||
			net.TollWeight != 0.5 {
			t.Errorf("%q: got %+v, %q and %v", save(netFile), net, warnings, err)
		}
		trips, warnings, err := readTrips(save(tripsFile))
		if err != nil || warnings != nil || !slices.Equal(trips, wantTrips) {
			t.Errorf("%q: got %+v, %q and %v", save(tripsFile), trips, warnings, err)
		}
	}
}

func TestNetworkErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"LINKS> 2", "LINKS> 3", "f:10: the file ends after 2 of the 3 links that line 3 declares"},
		{"LINKS> 2", "LINKS> 1", "f:10: more links than the 1"},
		{"LINKS> 2", "LINKS> 1000000000000", "f:3: <NUMBER OF LINKS> is 1000000000000, above the limit"},
		{"<NUMBER OF LINKS> 2", "", "f:9: the header has no <NUMBER OF LINKS>"},
		{"NODES> 3", "NODES> 2", "f:1: <NUMBER OF NODES> is 2, and the links have 3"},
		{"\t0\tramp;\n", "", "f:10: the line has 8 fields, and the first link has 10"},
		{"\t0\t0.0E", "\t\t0.0E", "f:10: the free_flow_time is missing"},
		{"power\n\t1\t2\t900\t3", "power speed toll link_type\n\t1\t2\t900\t", "f:9: the length is missing"},
		{"4.5", "NaN", `f:9: the free_flow_time: "NaN" is not a number`},
		{"900", "-900", "f:9: the capacity is -900"},
		{"capacity length", "length capacity", "f:9: the heading has length in column 3"},
		{netFile, tripsFile, "f:2: this file has trips"},
	} {
		_, _, err := readNet(strings.Replace(netFile, c[0], c[1], 1))
		if err == nil || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestTripErrors(t *testing.T) {
	for _, c := range [][3]string{
		{" 1 : 6 ;\n", "", "f:10: the trips add up to 10.5, and line 2 declares 16.5; the file may have been cut short"},
		{" 1 : 6 ;\n", " 1", `f:11: "1" should read`},
		{"3:4", "3:-4", `f:6: the trips from 1 to 3: "-4" is not a finite number`},
		{"3:4", "2:4", "f:6: destination 2 is listed twice for origin 1"},
		{"Origin 3", "Origin 1", "f:10: origin 1 is already listed on line 4"},
		{"Origin 1", "", "f:5: found"},
		{tripsFile, netFile, "f:9: this file has links"},
	} {
		_, _, err := readTrips(strings.Replace(tripsFile, c[0], c[1], 1))
		if err == nil || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range [][3]string{
		{"4.5", "inf", "f:9: the link is taken as closed"},
		{"THRU", "THROUGH", `f:2: the tag "FIRST THROUGH NODE" is not known`},
	} {
		_, warnings, err := readNet(strings.Replace(netFile, c[0], c[1], 1))
		if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], c[2]) {
			t.Errorf("got %q and %v, want %s", warnings, err, c[2])
		}
	}
	for _, c := range [][3]string{
		{"6.5;", "6.52;", "f:11: the trips add up to 16.52"},
		{"ZONES> 3", "ZONES> 2", "f:1: <NUMBER OF ZONES> is 2, and the trips have at least 3"},
	} {
		_, warnings, err := readTrips(strings.Replace(tripsFile, c[0], c[1], 1))
		if err != nil || len(warnings) != 1 || !strings.HasPrefix(warnings[0], c[2]) {
			t.Errorf("got %q and %v, want %s", warnings, err, c[2])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(netFile)
	f.Fuzz(func(t *testing.T, content string) {
		net, _, err := readNet(content)
		if err != nil {
			requirePlace(t, err)
			return
		}
		for _, l := range net.Links {
			if err := l.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzReadTrips(f *testing.F) {
	f.Add(tripsFile)
	f.Fuzz(func(t *testing.T, content string) {
		trips, _, err := readTrips(content)
		if err != nil {
			requirePlace(t, err)
		}
		if err := (&traffic.Network{Links: make([]traffic.Link, 1), Trips: trips}).Validate(); err != nil {
			t.Fatal(err)
		}
	})
}

func requirePlace(t *testing.T, err error) {
	t.Helper()
	if !strings.HasPrefix(err.Error(), "f:") {
		t.Fatalf("the error has no place: %v", err)
	}
}
