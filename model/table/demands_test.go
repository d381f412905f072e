package table

import (
	"slices"
	"strings"
	"testing"

	"github.com/dikin-go/dikin/model/commodity"
	"github.com/dikin-go/dikin/model/network"
)

func demandsIn(t *testing.T, content string, columns map[string]string) ([]commodity.Demand, error) {
	net := network.New()
	net.Connect("Mill", "Port", 1, 1)
	net.Connect("Port", "7", 1, 1)
	return ReadDemands(t.Context(), strings.NewReader(content), net, &Options{Name: "d.csv", Columns: columns})
}

func TestDemandsAsListsAndMatrices(t *testing.T) {
	want := []commodity.Demand{{Origin: 0, Destination: 1, Amount: 1.5}, {Origin: 1, Destination: 2, Amount: 4}}
	for _, content := range []string{
		"origin,destination,demand\nMill,Port,1.5\nPort,7,4\n",
		"Weekly freight\nVolume (t);From;To\n1,5;Mill;Port\n4;Port;7\n",
		"origin,destination,tonnes\nMill,Port,1.5\nPort,7,4\nTotal,,5.5\n",
		"origin,destination,demand\nMill,Port,1.5\nIsle,Port,0\nPort,7,4\n",
		",Port,Isle,7\nMill,1.5,0,0\nIsle,0,,-\nPort,0,0,4\n",
		",Mill,Port,7\nMill,-,1.5,0\nPort,,,4\n",
		"from/to;Port;7;Total\nMill;1,5;;1,5\nPort;0;4;4\nTotal;1,5;4;5,5\n",
	} {
		columns := map[string]string{}
		if strings.Contains(content, "tonnes") {
			columns["demand"] = "tonnes"
		}
		if got, err := demandsIn(t, content, columns); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %v, %v", content, got, err)
		}
	}
}

func TestMistakesInDemands(t *testing.T) {
	for content, want := range map[string]string{
		"origin,destination,demand\nmill,Port,1\n":  `d.csv:2: no arc touches the origin "mill"; the arcs have "Mill"`,
		"origin,destination,demand\nMill,Port,-1\n": "d.csv:2: the demand is -1",
		"Mill,Port,7\nPort,Mill,7\n":                "found no header",
		",Port,Quay\nMill,1,2\n":                    `d.csv:2: no arc touches the destination "Quay"`,
		",Port\nQuay,1\n":                           `d.csv:2: no arc touches the origin "Quay"`,
		",Port,Port\nMill,1,2\n":                    "has two columns",
		",Port\nMill,1\nMill,2\n":                   "d.csv:3: the origin \"Mill\" is already listed on line 2",
		",Port\nMill,many\n":                        `d.csv:2: to "Port": the demand "many" is not a number`,
	} {
		if _, err := demandsIn(t, content, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
