package nmea

import "math"

const dayS = 86400

// Calendar dates the time tags of one receiver. The zero value knows no date.
type Calendar struct {
	lastS float64
	known bool
}

// UTC is the Unix time of a sentence's tag, or NaN while no date is known.
func (c *Calendar) UTC(s *Sentence) float64 {
	if math.IsNaN(s.TimeOfDayS) {
		return math.NaN()
	}
	stated := s.DateS + s.TimeOfDayS
	if c.known {
		following := s.TimeOfDayS + dayS*math.Round((c.lastS-s.TimeOfDayS)/dayS)
		// Some receivers change the date a moment before or after the time wraps.
		atMidnight := s.TimeOfDayS < 2 || s.TimeOfDayS > dayS-2
		if math.IsNaN(stated) || atMidnight && math.Abs(following-c.lastS) < 60 && math.Abs(stated-following) < dayS+1 {
			stated = following
		}
	}
	if !math.IsNaN(stated) {
		c.lastS, c.known = stated, true
	}
	return stated
}
