package reconcile

import (
	"math"
	"slices"

	"navtrial/evaluate/internal/fit"
	"navtrial/evaluate/internal/plane"
	"navtrial/internal/model/result"
	"navtrial/internal/model/river"
	"navtrial/sensors/nmea"
)

func velocityOf(l result.Leg) plane.Vector {
	return plane.Vector{East: float64(l.EastMps), North: float64(l.NorthMps)}
}

// speaksFor is the uncertainty of a leg as a witness of another place and time.
func speaksFor(l result.Leg, place river.Place, atS float64) (doubtMps float64, speaks bool) {
	apartM := river.DistanceM(river.Place{LatitudeDeg: l.LatitudeDeg, LongitudeDeg: l.LongitudeDeg}, place)
	return fit.Combined(float64(l.UncertaintyMps), perKmMps*apartM/1000), apartM <= nearM && math.Abs(atS-float64(l.AtS)) <= freshS
}

// opposite is the current along a leg, by the latest one that was sailed the other way at about the same power.
func (v *View) opposite(own result.Leg) testimony {
	// The way upstream may lie by the bank, where the current is up to bankShare weaker. Within sameLaneM it is the same water.
	const bankShare, sameLaneM = 0.5, 30
	// The speed through the water goes with the shaft's, but for the wind.
	const withinDeg, driveShare, windMps, leastMps = 20, 0.05, 0.05, 2
	for _, other := range slices.Backward(v.Known.Legs) {
		there, back := velocityOf(own), velocityOf(other)
		doubtMps, speaks := speaksFor(other, river.Place{LatitudeDeg: own.LatitudeDeg, LongitudeDeg: own.LongitudeDeg}, float64(own.AtS))
		ratio := float64(other.Drive / own.Drive)
		throughMps := (there.Length() + back.Length()) / (1 + ratio)
		if speaks && other.Formation == own.Formation && math.Abs(ratio-1) <= driveShare && throughMps > leastMps &&
			math.Abs(plane.Wrapped(there.BearingDeg()-back.BearingDeg()+180, 360)) <= withinDeg {
			t := testimony{by: "opposite-legs", Estimate: fit.Estimate{Value: there.Length() - throughMps, Uncertainty: fit.Combined(doubtMps/2, float64(own.UncertaintyMps)/2, windMps)}}
			if apart := plane.NewMap(own.LatitudeDeg, own.LongitudeDeg).Place(other.LatitudeDeg, other.LongitudeDeg); math.Abs(apart.Dot(there.Unit().Starboard())) > sameLaneM {
				t.slackMps = math.Abs(t.Value) * bankShare / (2 - bankShare) // the pair gives the mean of the two waters
			}
			return t
		}
	}
	return testimony{Estimate: fit.Unknown}
}

// steadyLeg is the vessel's way between two times, if its course, speed and power were steady.
func (v *View) steadyLeg(from, to float64) (_ result.Leg, steady bool) {
	// A hull takes settleS to come to the speed that its power gives, so any trend leaves that much to come.
	const leastS, settleS, mostMps, driveShare, turnShare = 20, 130, 0.2, 0.02, 0.05
	middleS := (from + to) / 2
	drive := [2]float64{v.driveSetting(from, middleS), v.driveSetting(middleS, to)}
	if to-from < leastS || !(drive[0] > MinShaftRPM && math.Abs(drive[1]/drive[0]-1) < driveShare) {
		return result.Leg{}, false
	}
	first, second := v.GroundVelocity(from, middleS), v.GroundVelocity(middleS, to)
	_, fixes := v.Fixes(middleS, to)
	toComeMps := math.Abs(second.Length()-first.Length()) / (middleS - from) * settleS
	if !(toComeMps < mostMps && second.Unit().Minus(first.Unit()).Length() < turnShare) {
		return result.Leg{}, false
	}
	return v.newLeg(to, fixes[0].LatitudeDeg, fixes[0].LongitudeDeg, first.Plus(second).Times(0.5), toComeMps, drive[1]), true
}

func (v *View) newLeg(atS, latitudeDeg, longitudeDeg float64, velocity plane.Vector, doubtMps, drive float64) result.Leg {
	return result.Leg{AtS: kept(atS), LatitudeDeg: result.Number(latitudeDeg).Rounded(5), LongitudeDeg: result.Number(longitudeDeg).Rounded(5),
		EastMps: kept(velocity.East), NorthMps: kept(velocity.North), UncertaintyMps: kept(doubtMps), Drive: kept(drive), Formation: v.Trial.State.Name}
}

// driveSetting is the shafts' mean speed, times the pitch's share where that is sent; NaN if nothing gives it.
func (v *View) driveSetting(from, to float64) float64 {
	sum, count := 0.0, 0.0
	for _, s := range v.Shafts() {
		if points := s.Between(from, to); len(points) > 0 && !s.StandIn {
			sum, count = sum+math.Abs(points.Mean().Value), count+1
		}
	}
	if pitch := math.Abs(v.Signal(nmea.Pitch, from, to).Mean().Value); pitch > 0 {
		sum *= pitch / 100
	}
	return sum / count
}

// DrivenRPMPerKmh is the most shaft speed that a steady leg has taken for its speed through the water, or NaN.
func (v *View) DrivenRPMPerKmh() float64 {
	most := math.NaN()
	for _, leg := range v.Known.Legs {
		own := float64(leg.Drive) / (velocityOf(leg).Minus(v.CurrentAt(v.Now)).Length() * plane.KmhPerMps)
		most = max(own, fit.FirstKnown(most, own))
	}
	return most
}
