package bench

import "math"

const (
	hoursPerDay, hoursPerYear = 24, 8760
	// The yearly prices of a megawatt of each kind, and of one carried a kilometre.
	windPrice, solarPrice, batteryPrice, linePrice = 100_000, 50_000, 60_000, 70
	// blackoutPrice is that of a megawatt-hour that is not served.
	blackoutPrice = 5000
	// A battery holds so many hours of its power, and loses this share each way.
	batteryHours, batteryLoss = 4, 0.04
)

// expansion builds wind, sun, batteries and lines to meet each hour's demand, beside fuel plants under one cap on carbon.
func (p *planner) expansion(kirchhoff bool) {
	peak, warmth := make([]int, p.sites), p.weather(p.sites)
	for site := range peak {
		peak[site] = p.between(4, 16) * p.between(4, 18)
	}
	demand := p.balances(blackoutPrice, func(hour, site int) float64 {
		return float64(peak[site] * (750 + daylight(hour)/2) * (4500 + warmth[hour][site]) / 5_000_000)
	})
	p.fuelPlants(demand / 10)
	p.renewables(windPrice, func(int) int { return 1000 })
	p.renewables(solarPrice, daylight)
	for _, site := range p.someSites(4) {
		p.battery(site)
	}
	p.lines(kirchhoff)
}

// daylight is the sun's strength in thousandths: a parabola from 6 to 18 o'clock.
func daylight(hour int) int {
	fromNoon := hour%hoursPerDay - hoursPerDay/2
	return max(0, 1000-1000*fromNoon*fromNoon/36)
}

// weather returns thousandths by hour and place. They drift over about a day, and in part together.
func (p *planner) weather(places int) [][]int {
	levels, deviation := make([][]int, p.copies), make([]int, places)
	for hour := range levels {
		front := p.between(-120, 120)
		for k := range deviation {
			deviation[k] += front + p.between(-70, 70) - deviation[k]/hoursPerDay
			levels[hour] = append(levels[hour], min(max(500+deviation[k], 10), 1000))
		}
	}
	return levels
}

// investment adds a capacity, of which some exists, and charges for the share of a year that the hours make up.
func (p *planner) investment(existing, yearlyPrice int) int {
	return p.column(float64(existing), math.Inf(1), float64(yearlyPrice)*float64(p.copies)/hoursPerYear)
}

func (p *planner) fuelPlants(carbon float64) {
	emitted := p.row(math.Inf(-1), carbon)
	for _, site := range p.someSites(2) {
		size, price, intensity := float64(p.between(100, 500)), float64(p.between(20, 120)), float64(p.between(35, 100))/100
		for hour := range p.copies {
			output := p.column(0, size, price)
			p.inject(hour, site, output, 1)
			p.add(emitted, output, intensity)
			p.curve(output, size)
		}
	}
}

func (p *planner) renewables(price int, strength func(hour int) int) {
	sites := p.someSites(4)
	weather := p.weather(len(sites))
	for k, site := range sites {
		built := p.investment(0, price)
		for hour := range p.copies {
			output := p.column(0, math.Inf(1), 0)
			p.inject(hour, site, output, 1)
			p.limit(1, output, float64(strength(hour)*weather[hour][k]/1000)/1000, built)
		}
	}
}

// battery ends the last hour with the charge that it had before the first.
func (p *planner) battery(site int) {
	built, stored := p.investment(0, batteryPrice), make([]int, p.copies)
	for hour := range stored {
		stored[hour] = p.column(0, math.Inf(1), 0)
		p.limit(1, stored[hour], batteryHours, built)
	}
	for hour := range stored {
		change := p.row(0, 0)
		p.add(change, stored[hour], 1)
		p.add(change, stored[(hour+p.copies-1)%p.copies], -1)
		for _, toGrid := range []float64{-1, 1} {
			power := p.column(0, math.Inf(1), 0)
			p.inject(hour, site, power, toGrid)
			p.add(change, power, toGrid+batteryLoss)
			p.limit(1, power, 1, built)
		}
	}
}

// lines carry power either way. Under Kirchhoff's voltage law, flow = susceptance·(angle[from] - angle[to]), where the
// first site's angle is zero.
func (p *planner) lines(kirchhoff bool) {
	var angles []int // in the order of the balances
	for k := 0; kirchhoff && k < p.copies*p.sites; k++ {
		if k%p.sites == 0 {
			angles = append(angles, p.column(0, 0, 0))
		} else {
			angles = append(angles, p.column(math.Inf(-1), math.Inf(1), 0))
		}
	}
	for _, l := range p.links {
		rating, susceptance := p.investment(p.between(50, 300), linePrice*l.length), float64(50_000/l.length)
		for hour := range p.copies {
			flow := p.column(math.Inf(-1), math.Inf(1), 0)
			p.inject(hour, l.from, flow, -1)
			p.inject(hour, l.to, flow, 1)
			p.limit(1, flow, 1, rating)
			p.limit(-1, flow, 1, rating)
			if kirchhoff {
				law := p.row(0, 0)
				p.add(law, flow, 1)
				p.add(law, angles[hour*p.sites+l.from], -susceptance)
				p.add(law, angles[hour*p.sites+l.to], susceptance)
			}
		}
	}
}
