package bench

import "math"

// scenarios buys capacity each way on each link, and then routes each scenario's demands from the depots within it.
// The objective is the price of the capacity plus the mean cost of a scenario.
func (p *planner) scenarios() {
	const unmetPrice, depotStock, pricePerKilometre, usualFlow = 20_000, 450, 3, 100
	count, usual := float64(p.copies), make([]int, p.sites)
	for site := range usual {
		usual[site] = p.between(5, 45)
	}
	p.balances(unmetPrice/count, func(_, site int) float64 {
		return float64(1 + usual[site]*p.between(50, 150)*p.between(50, 150)/10_000)
	})
	for _, depot := range p.someSites(10) {
		for k := range p.copies {
			if p.rng.IntN(10) > 0 { // or else the depot has failed
				p.inject(k, depot, p.column(0, depotStock, 0), 1)
			}
		}
	}
	for _, l := range p.links {
		for _, way := range []link{l, {l.to, l.from, l.length}} {
			bought := p.column(0, math.Inf(1), float64(pricePerKilometre*l.length))
			for k := range p.copies {
				flow := p.column(0, math.Inf(1), float64(l.length)/count)
				p.inject(k, way.from, flow, -1)
				p.inject(k, way.to, flow, 1)
				p.limit(1, flow, 1, bought)
				p.curve(flow, usualFlow)
			}
		}
	}
}
