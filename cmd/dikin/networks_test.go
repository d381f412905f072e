package main

import (
	"slices"
	"testing"
)

const (
	twoRoads = "from,to,cost,co2\nMill,Shop,2,5\nMill,Shop,5,1\n"
	tenUnits = "node,supply\nMill,10\nShop,-10\n"
	pipes    = "from,to,capacity,cost\nwell,tank,4,2\ntown,tank,3,5\nwell,town,2,9\n"
	stock    = "p min 3 2\nn 1 8\nn 2 7\nn 3 -10\na 1 3 0 inf 2\na 2 3 0 inf 3\n"
)

func TestExtensionsFromSolveToCheck(t *testing.T) {
	for name, c := range map[string]struct {
		arcs, nodes  string
		flags        []string
		optimum      float64
		info, report string
	}{
		"ranges and gains": {
			"from,to,capacity,cost,gain\nplant,town,30,2,0.9\nplant,town,,2,0.6\n",
			"node,min_supply,max_supply\nplant,,100\ntown,-45,-45\n", nil, 120, "2 with a loss", "Bottleneck arcs",
		},
		"two-way": {
			"from,to,capacity,cost,directed\nB,A,5,2,no\nC,B,9,1,no\nA,C,9,4,yes\n", "node,supply\nA,7\nC,-7\n",
			nil, 23, "2 two-way", "Bottleneck arcs",
		},
		"limit":      {twoRoads, tenUnits, []string{"--limit", "co2=26"}, 38, "co2 at most 26", "Limits that are reached"},
		"unbalanced": {stock, "", []string{"--unbalanced"}, 22, "0 to 15 at 2 nodes", "end of their range"},
		"assignment": {"p asn 3 2\nn 1\nn 2\na 1 3 4\na 2 3 3\n", "", []string{"--unbalanced"}, 3, "0 to 2", "optimal"},
		"greatest":   {pipes, "", []string{"--undirected", "--source=well", "--sink=town"}, 39, "well to town", "Sent"},
	} {
		t.Run(name, func(t *testing.T) {
			problem := append([]string{save(t, "problem", c.arcs)}, c.flags...)
			if c.nodes != "" {
				problem = append(problem, "--nodes", save(t, "nodes.csv", c.nodes))
			}
			run := func(command string, more ...string) outcome {
				return dikin(t, slices.Concat([]string{command}, problem, more)...)
			}
			page, program := scratch(t, "run.html"), scratch(t, "p.mps")
			for _, stored := range []string{scratch(t, "s.json"), scratch(t, "s.csv")} {
				run("solve", "--json", "-o", stored, "--report", page).reaches(c.optimum)
				run("check", stored).exits(0)
				run("solve", "--json", "--method=affine", "--warm-start", stored).reaches(c.optimum)
			}
			wantTexts(t, contents(t, page), c.report)
			run("info").exits(0).prints(c.info)
			run("convert", scratch(t, "p.min")).exits(2).logs("cannot hold")
			if name == "greatest" {
				run("convert", program).exits(2).logs("--source")
				return
			}
			run("convert", program).exits(0)
			dikin(t, "solve", program, "--json").reaches(c.optimum)
		})
	}
}

func TestLimitsHavePrices(t *testing.T) {
	arcs, nodes := save(t, "arcs.csv", twoRoads), "--nodes="+save(t, "nodes.csv", tenUnits)
	free, stored := scratch(t, "free.json"), scratch(t, "s.csv")
	dikin(t, "solve", arcs, nodes, "-o", free).exits(0)
	dikin(t, "solve", arcs, nodes, "--limit=co2=26", "--warm-start", free, "-o", stored, "--json").reaches(38).
		prints(`"prices":{"co2":-0.7`).logs("co2 is 26 of 26; one more unit would be worth 0.75")
	wantTexts(t, contents(t, stored), "constraint,co2,")
	dikin(t, "check", arcs, stored, nodes, "--limit=co2=20").exits(1).prints(`the sum of "co2"`)

	dikin(t, "solve", arcs, nodes, "--limit=co2=8", "-o", stored).exits(1).
		prints("the least co2 that meets the demands is 10, and the limit is 8")
	dikin(t, "check", arcs, stored, nodes, "--limit=co2=8").exits(0).prints("the limit on co2")
	dikin(t, "check", arcs, stored, nodes, "--limit=co2=26").exits(1)
}

func TestImbalanceNamesTheFlag(t *testing.T) {
	piped(t, stock, "solve", "-").exits(1).prints("supplies total 15", "--unbalanced")
	piped(t, stock, "info", "-").exits(0).prints("--unbalanced")
}

func TestTheGridSample(t *testing.T) {
	dikin(t, "solve", samples+"grid_lines.csv", "--nodes", samples+"grid_nodes.csv", "--limit", "co2=60").exits(0).
		prints("co2 is 60 of 60")
}

func TestExtensionsThatAreRefused(t *testing.T) {
	for _, flag := range []string{"--unbalanced", "--undirected", "--source=Mine", "--limit=cost=9"} {
		if flag != "--undirected" {
			dikin(t, "solve", freightArcs, freightDemands, flag).exits(2).logs(flag[:6], "does not combine with --demands")
		}
		dikin(t, "solve", feed, flag).exits(2).logs(flag[:6])
	}
	piped(t, "from,to,cost,gain\nMine,Port,1,0.5\n", "solve", "-", freightDemands).exits(2).
		logs("--demands does not combine with gains")
	for want, flags := range map[string][]string{
		`no node is called "mill"`: {"--source=mill", "--sink=Shop"},
		"give both":                {"--source=Mill"},
		`headed "hours"`:           {"--limit=hours=3"},
		"twice":                    {"--limit=co2=3", "--limit=CO2=4"},
		"COLUMN=AMOUNT":            {"--limit=co2"},
	} {
		piped(t, twoRoads, append([]string{"solve", "-"}, flags...)...).exits(2).logs(want)
	}
	for want, arcs := range map[string]string{
		":2: the cell directed":   "from,to,cost,directed\na,b,1,maybe\n",
		":2: the gain is -1":      "from,to,cost,gain\na,b,1,-1\n",
		":3: the first unit of f": "from,to,cost,directed\na,b,-1,yes\na,b,-1,no\n",
	} {
		piped(t, arcs, "solve", "-").exits(2).logs(want)
	}
	for want, nodes := range map[string]string{
		":2: no supply lies":    "node,min_supply,max_supply\nMill,3,2\n",
		":2: the row has both":  "node,supply,max_supply\nMill,3,4\n",
		"the column max_supply": "node,min_supply,max_suply\nMill,3,4\n",
	} {
		piped(t, twoRoads, "solve", "-", "--nodes", save(t, "nodes.csv", nodes)).exits(2).logs(want)
	}
}
