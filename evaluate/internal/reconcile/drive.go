package reconcile

import (
	"math"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/history"
	"navtrial/sensors/nmea"
)

const (
	// StopOrder is the largest lever position that means stop.
	StopOrder = 0.03
	// StoppedShare of its approach speed makes a shaft stopped, and astern in reverse.
	StoppedShare = 0.05

	// FallenShare of its earlier speed shows that a shaft is being stopped, not throttled.
	FallenShare = 0.25
	// Up to FreewheelShare, the water may be what turns a shaft. Up to IdleShare, its engine may be idling.
	FreewheelShare, IdleShare = 0.39, 0.55

	// A propeller drives from MinShaftRPM or MinPitchPercent.
	MinShaftRPM     = 20
	MinPitchPercent = 10
)

// Drive is one propeller's speed or pitch, as a share of its approach value. Ahead is learnt from the
// approach, since a shaft's sign only tells which way it turns.
type Drive struct {
	history.Signal
	Approach float64
	IsPitch  bool
	ByGear   bool // a gearbox's contacts give its direction
	mostGapS float64
}

// Drives is every propeller that drove the approach ending at a time, from the approach on.
func (v *View) Drives(approachEndS float64) []Drive {
	share := func(s *history.Stream, least float64) (Drive, bool) {
		approach := s.Between(approachEndS-ApproachS, approachEndS-1).Median()
		if math.IsNaN(approach) {
			return Drive{}, false
		}
		points := s.Between(approachEndS-LeadS, v.Now).Scaled(1 / approach).Despiked(0.3)
		return Drive{history.Signal{Source: s.Source, Series: points}, approach, false, s.ByGear, s.Describe(approachEndS-LeadS, v.Now).StaleAfterS()}, math.Abs(approach) > least
	}
	var drives []Drive
	for _, shaft := range v.Shafts() {
		drive, turning := share(shaft, MinShaftRPM)
		if !turning {
			continue
		}
		lowest, _ := drive.Range()
		for _, pitch := range v.Streams(nmea.Pitch) {
			if pitch.Source != shaft.Source || pitch.Number != shaft.Number || lowest < -StoppedShare {
				continue
			}
			byPitch, set := share(pitch, MinPitchPercent)
			if lowestPitch, _ := byPitch.Range(); set && lowestPitch < 0.5 {
				drive = byPitch
				drive.IsPitch = true
			}
		}
		drives = append(drives, drive)
	}
	return drives
}

// LastToPass is when the last of the drives fell to a share; unknown unless every one was seen to.
func LastToPass(drives []Drive, share, after float64) fit.Estimate {
	last := fit.Unknown
	for _, d := range drives {
		smooth := d.Series
		if d.Noise() > 0.008 {
			smooth = d.Smoothed(0.5)
		}
		t := smooth.FirstBelow(share, after)
		gap := d.GapAt(t)
		if math.IsNaN(t) || gap > d.mostGapS {
			return fit.Unknown
		}
		if !(t <= last.Value) {
			last = fit.Estimate{Value: t, Uncertainty: 0.1 + gap/2}
		}
	}
	return last
}

// FallStart is when the first of the drives began to fall, around a rough time.
func FallStart(drives []Drive, roughS float64) fit.Estimate {
	first := fit.Unknown
	for _, d := range drives {
		fallen := d.FirstBelow(0.6, roughS-ApproachS)
		if math.IsNaN(fallen) {
			continue
		}
		end := d.Index(fallen)
		start := end
		for start > 0 && d.Series[start].V < 0.92 {
			start--
		}
		start = min(d.Index(d.Series[start].T-max(4, fallen-d.Series[start].T)), max(0, start-4))
		if onset := d.Series[start : end+1].Onset(); !(onset.Value >= first.Value) {
			first = onset
		}
	}
	return first
}
