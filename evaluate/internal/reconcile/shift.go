package reconcile

import "math"

// The shifts that are tried, in steps of the grid.
const leastShift, mostShift = int(-mostLeadS / gridS), int(mostLagS / gridS)

// pairing sums a sender's rates against a reference's at one shift.
type pairing struct{ n, x, y, xx, xy, yy float64 }

// add takes the reference's rates from one step up to another, a second apart.
func (p *pairing) add(sender, reference grid, shift, from, to int) {
	n, x, y, xx, xy, yy := p.n, p.x, p.y, p.xx, p.xy, p.yy // in registers
	for k := max(from, -shift); k < to && k+shift < len(sender); k += 2 {
		if a, b := sender[k+shift], reference[k]; !math.IsNaN(a + b) {
			n, x, y, xx, xy, yy = n+1, x+a, y+b, xx+a*a, xy+a*b, yy+b*b
		}
	}
	*p = pairing{n, x, y, xx, xy, yy}
}

// unexplained is the share of the reference's variance that the sender leaves; NaN with too few rows.
func (p pairing) unexplained() float64 {
	const leastRows = 4 * rowsEach
	const flat = 1e-6 // a sender that does not move explains nothing
	if p.n < leastRows {
		return math.NaN()
	}
	return 1 - square(p.xy-p.x*p.y/p.n)/((p.xx-p.x*p.x/p.n+flat)*(p.yy-p.y*p.y/p.n+flat))
}

// bestShift is the number of steps by which the sender follows the reference most closely, and what that leaves.
func bestShift(sender, reference grid) (best int, unexplained float64) {
	const coarse = 4
	unexplained = math.NaN()
	try := func(shift int) {
		var p pairing
		p.add(sender, reference, shift, 0, len(reference))
		if own := p.unexplained(); own < unexplained || math.IsNaN(unexplained) && !math.IsNaN(own) {
			best, unexplained = shift, own
		}
	}
	for shift := leastShift; shift <= mostShift; shift += coarse {
		try(shift)
	}
	for around, off := best, 1-coarse; off < coarse; off++ {
		try(around + off)
	}
	return best, unexplained
}

// shiftPool gathers all of a day's turns for a damped sender, whose shift no single one shows.
type shiftPool struct {
	calibration // when the last rows were added
	untilS      float64
	shifts      [mostShift - leastShift + 1]pairing
}

// add takes the rows that are new, from grids that begin at a time. It starts afresh if the damping has changed.
func (p *shiftPool) add(s *sender, reference grid, fromS float64) {
	if p.dampingS > 0 && !s.dampedAlike(p.calibration) {
		*p = shiftPool{}
	}
	from, to := max(filterStep-leastShift, int((p.untilS-fromS)/gridS)), len(reference)-filterStep-mostShift
	for i := range p.shifts {
		p.shifts[i].add(s.rates, reference, leastShift+i, from, to)
	}
	p.calibration, p.untilS = s.calibration, fromS+float64(to)*gridS
}

// lagS is the shift that leaves least, between the steps; NaN if there is no such one.
func (p *shiftPool) lagS() float64 {
	lagS, least := math.NaN(), mostUnexplained
	for i := 1; i < len(p.shifts)-1; i++ {
		before, own, after := p.shifts[i-1].unexplained(), p.shifts[i].unexplained(), p.shifts[i+1].unexplained()
		if own < least && own < before && own <= after {
			lagS, least = (float64(leastShift+i)+(before-after)/(2*(before-2*own+after)))*gridS, own
		}
	}
	return lagS
}
