package gmns_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/dikin-go/dikin/model/gmns"
	"github.com/dikin-go/dikin/model/table"
)

// For a folder on disk, give os.DirFS.
func Example() {
	ctx, folder := context.Background(), fstest.MapFS{
		"config.csv": {Data: []byte("long_length,speed\nkm,kph\n")},
		"node.csv":   {Data: []byte("node_id,zone_id\n1,home\n2,work\n")},
		"link.csv":   {Data: []byte("link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes\n1,1,2,true,10,60,900,2\n")},
	}
	net, err := gmns.Read(ctx, folder, nil)
	if err != nil {
		log.Fatal(err)
	}
	if net.Trips, err = table.ReadTrips(ctx, strings.NewReader("o_zone_id,d_zone_id,volume\nhome,work,1800\n"), net, nil); err != nil {
		log.Fatal(err)
	}
	result, err := net.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f minutes\n", result.TravelTimes[0])
	// Output: 11.5 minutes
}
