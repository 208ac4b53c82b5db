package history

import "navtrial/sensors/nmea"

// This file holds every threshold by which a stream is described, parted from a second sender or found frozen.

// Ordinary is what real instruments of one channel do. Values are in the channel's unit; 0 turns a check off.
type Ordinary struct {
	// CoarsestStep is the roughest last digit in use. A larger least change is movement, not rounding.
	CoarsestStep float64
	// Swing between neighbouring samples is more than a flicker of the last digit, and may show a second sender.
	Swing float64
	// Spike from both neighbours is more than the quantity can go and come back.
	Spike float64
	// A value that has stood for FrozenAfterS is looked at. It was frozen if it should have moved by Thaw, or ends in such a jump.
	FrozenAfterS, Thaw float64
	// LateS is how long after the event a reading may arrive, where no other device can tell. Damping is apart.
	LateS float64
	// Rests is set for a quantity that stands still by its nature, so that silence can mean "unchanged".
	Rests bool
}

var (
	compass = Ordinary{CoarsestStep: 1, Swing: 0.4, Spike: 2, FrozenAfterS: 4, Thaw: 1, LateS: 0.5}
	rudder  = Ordinary{CoarsestStep: 1, Swing: 1, Rests: true}
)

var ordinary = [maxChannels]Ordinary{
	nmea.RateOfTurn:      {CoarsestStep: 2, Swing: 1, Spike: 3, FrozenAfterS: 3, Thaw: 2, LateS: 0.5},
	nmea.Heading:         compass,
	nmea.MagneticHeading: compass,
	nmea.Yaw:             compass,
	nmea.Rudder:          rudder,
	nmea.RudderOrder:     rudder,
	nmea.ShaftSpeed:      {CoarsestStep: 5, Swing: 10, Rests: true},
	nmea.EngineSpeed:     {CoarsestStep: 25, Swing: 30, Rests: true},
	nmea.Pitch:           {CoarsestStep: 2, Swing: 4, Rests: true},
	nmea.EngineOrder:     {Swing: 0.15, Rests: true},
}

// A stream's pace.
const (
	// A value that comes again after heartbeatS or more may be a sign of life from a sender that otherwise speaks on a change.
	heartbeatS = 2
	// A pause of silenceTimes the next one, and of leastPauseS, is a silence.
	silenceTimes, leastPauseS = 3, 0.6
	// A sender on change is silent for silentShare of the time. Its quick samples run one way for onwardShare of
	// them, or none differs by less than bandShare of what a quarter do.
	silentShare, onwardShare, bandShare = 0.25, 0.75, 0.5
	// A held value is renewed every leastHeldS or more, leastRenewals times, and by over leapSteps in leapShare of them.
	leastHeldS, leastRenewals, leapSteps, leapShare = 0.35, 4, 2.5, 0.25
)

const (
	// A stream is a staircase if it keeps each value for staircaseSamples on average. It may stand staircasePatience times as long.
	staircaseSamples, staircasePatience = 2, 4
	// A value was frozen if a signal that flickers like this one would have stood so long once in frozenOdds,
	// or if it stood through frozenSteps of its movement.
	frozenOdds, frozenSteps = 1e6, 3
	// A port whose fixes come copyLateS after the very same ones on another carries a late copy.
	copyLateS = 0.15
)

// StaleS without a reading is the longest that the helm is ordered on an instrument that should have spoken.
const StaleS = 3
