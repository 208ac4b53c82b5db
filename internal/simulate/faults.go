package simulate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Spell is a time of the simulation; the zero value is never.
type Spell struct{ FromS, ToS float64 }

func (s Spell) has(now float64) bool { return now >= s.FromS && now < s.ToS }

// Faults is what is wrong with the instruments. The zero value is nothing.
type Faults struct {
	RateZeroDegMin, RateScale      float64 // a scale of 0 is 1
	RateDampingS, RateDelayS       float64
	NoiseDamped                    bool // the noise is the sensor's, and goes through the damping too
	RateUnsigned                   bool
	CompassAskewDeg, CompassDelayS float64
	RateFrozen, CompassFrozen      Spell
	RivalLagS                      float64 // of a second, smooth rate of turn
	RudderZeroDeg, RudderScale     float64

	// Under a bridge the position is off by up to BridgeM, anew every few seconds. From StepS on it is StepM off.
	Bridge, PositionFrozen Spell
	BridgeM, StepS, StepM  float64
	SpeedScale             float64

	// Every BurstS, a multiplexer hands over the lines of BurstSource; if that is empty, those of all, on one port.
	BurstS      float64
	BurstSource string

	LogError      float64 // as a share
	SounderOffset string  // "waterline", "keel" or, for DBT, empty
	ShaftUnsigned bool
}

// faulty is the state of the faults.
type faulty struct {
	rates                       []float64 // the true ones, at each step of the last while
	dampedDegMin, shownDegMin   float64
	rateFrozen, compassFrozen   held
	eastFrozen, northFrozen     held
	bridgeEast, bridgeNorth     float64
	bridgeUntilS, stepDirection float64
}

// held is a value that may freeze.
type held struct{ last float64 }

func (h *held) hold(frozen Spell, now, value float64) float64 {
	if !frozen.has(now) {
		h.last = value
	}
	return h.last
}

func (b *bridge) earlierRate(agoS float64) float64 {
	return b.rates[max(0, len(b.rates)-1-int(agoS/stepS))]
}

// earlierHeadingDeg is the heading a moment ago.
func (b *bridge) earlierHeadingDeg(v *vessel, agoS float64) float64 {
	return v.headingDeg - b.earlierRate(agoS/2)*agoS/60
}

// indicate sets what the indicator's needle shows.
func (b *bridge) indicate(v *vessel) {
	const longestLagSteps = 30 / stepS
	if len(b.rates) == 2*longestLagSteps {
		b.rates = slices.Delete(b.rates, 0, longestLagSteps)
	}
	b.rates = append(b.rates, v.rateDegMin)
	sensorNoise := 0.0
	if b.NoiseDamped {
		sensorNoise = b.noise(b.RateNoiseDegMin / math.Sqrt(b.RateHz*stepS))
	}
	b.dampedDegMin += stepS / max(b.RateDampingS, stepS) * (b.earlierRate(b.RateDelayS) + sensorNoise - b.dampedDegMin)
	if b.shownDegMin = b.dampedDegMin*cmp.Or(b.RateScale, 1) + b.RateZeroDegMin; b.RateUnsigned {
		b.shownDegMin = math.Abs(b.shownDegMin)
	}
}

// indicated is a reading of the indicator.
func (b *bridge) indicated(now float64) float64 {
	if b.NoiseDamped {
		return b.rateFrozen.hold(b.RateFrozen, now, b.shownDegMin)
	}
	return b.rateFrozen.hold(b.RateFrozen, now, b.shownDegMin+b.noise(b.RateNoiseDegMin))
}

func (b *bridge) tachometer(shaft float64) float64 {
	if b.ShaftUnsigned {
		return math.Abs(shaft)
	}
	return shaft
}

// sounding is a sentence of a sounder whose transducer is 0.4 m above the keel, or for DBT at it. Astern it often loses the bottom.
func (b *bridge) sounding(v *vessel) string {
	const aboveKeelM = 0.4
	belowKeelM := v.water.DepthM - v.craft.DraughtM - v.squatM() + b.noise(0.04)
	if v.shaft < 0 && b.random.Float64() < 0.7 {
		belowKeelM = 0.5 * b.random.Float64() * float64(b.random.IntN(2))
	}
	switch b.SounderOffset {
	case "waterline":
		return fmt.Sprintf("SDDPT,%.2f,%.2f", belowKeelM+aboveKeelM, v.craft.DraughtM-aboveKeelM)
	case "keel":
		return fmt.Sprintf("SDDPT,%.2f,%.2f", belowKeelM+aboveKeelM, -aboveKeelM)
	}
	return fmt.Sprintf("SDDBT,,f,%.2f,M,,F", belowKeelM)
}

// disturbed is a position as the receiver gives it.
func (b *bridge) disturbed(now, eastM, northM float64) (float64, float64) {
	if b.Bridge.has(now) {
		if now >= b.bridgeUntilS {
			b.bridgeEast, b.bridgeNorth, b.bridgeUntilS = b.noise(b.BridgeM/2), b.noise(b.BridgeM/2), now+4*b.random.Float64()
		}
		eastM, northM = eastM+b.bridgeEast, northM+b.bridgeNorth
	}
	if b.StepM > 0 && now >= b.StepS {
		if b.stepDirection == 0 {
			b.stepDirection = 2 * math.Pi * b.random.Float64()
		}
		eastM, northM = eastM+b.StepM*math.Sin(b.stepDirection), northM+b.StepM*math.Cos(b.stepDirection)
	}
	return b.eastFrozen.hold(b.PositionFrozen, now, eastM), b.northFrozen.hold(b.PositionFrozen, now, northM)
}

// multiplexed is a sentence as it leaves the multiplexer, which empties its buffer twenty times as fast as it fills.
func (b *bridge) multiplexed(s Sentence) Sentence {
	if b.BurstS == 0 || b.BurstSource != "" && b.BurstSource != s.Source {
		return s
	}
	bursts, share := math.Modf(s.AtS / b.BurstS)
	return Sentence{cmp.Or(b.BurstSource, Sources[0]), (bursts + 1 + share/20) * b.BurstS, s.Text}
}

// Slips is what the crew gets wrong. The zero value is nothing.
type Slips struct {
	ByIndicator bool    // the helm goes by the needle, not by the true rate
	LateS       float64 // at each reversal
	LastLegDeg  float64 // more rudder in the last leg
	PullS       float64 // that the lever takes to reach stop
	EasedTo     float64 // the share to which the engine is eased 15 s before the stop
	AsternShare float64 // of full astern

	// What is typed differs from the truth by these.
	CurrentMps, DownstreamDeg, DepthM float64
}
