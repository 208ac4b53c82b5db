package detect

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"navtrial/evaluate/internal/drawn"
	"navtrial/evaluate/internal/history"
	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/sensors/nmea"
)

// watched is each run's kind and verdict, or else what came closest; and the cues. The crew acts at 50 s.
func watched(signals drawn.Signals, untilS float64, actions ...crew.Action) (told string, cues []result.Cue) {
	v := drawn.View(drawn.Vessel(0))
	var runs []string
	w := NewWatch(v, func(e result.Event) {
		if run, is := e.Data.(*result.Run); is {
			runs = append(runs, run.Kind+" "+run.Verdict)
		} else if cue, is := e.Data.(result.Cue); is {
			cues = append(cues, cue)
		}
	}, func(*result.Run, reconcile.Shown) {})
	signals.Play(v, untilS, func(stampS float64) {
		for w.Expire(stampS); len(actions) > 0 && stampS >= drawn.StartS+50; actions = actions[1:] {
			w.Act(history.Action{T: stampS, Action: actions[0]})
		}
	}, w.Observe)
	w.Interrupt(Because("recording-broke-off"))
	if closest, found := w.Closest(); found && runs == nil {
		return closest.Code, cues
	}
	return strings.Join(runs, ", "), cues
}

func TestWhatIsARun(t *testing.T) {
	swerve, stop, steady := drawn.Swerve(20, 20, 25, 1), drawn.Stop(3.6, 0.04), drawn.Signals{nmea.GroundSpeed: drawn.Line(0, 3.8), nmea.Rudder: drawn.Line(0, 0)}
	with := func(signals drawn.Signals, channel nmea.Channel, pairs ...float64) drawn.Signals {
		own := drawn.Signals{channel: drawn.Line(pairs...)}
		for other, line := range signals {
			if other != channel {
				own[other] = line
			}
		}
		return own
	}
	arm := crew.Action{Do: crew.Arm, Kind: result.KindStopping}
	for name, c := range map[string]struct {
		signals drawn.Signals
		untilS  float64
		actions []crew.Action
		want    string
	}{
		"the whole pattern of the helm":       {swerve, 200, nil, "evasive pass"},
		"is timed to its end past the limit":  {drawn.Swerve(20, 20, 40, 1), 260, nil, "evasive fail"},
		"and found at the wrong speed":        {with(swerve, nmea.GroundSpeed, 0, 4.1), 200, nil, "evasive repeat"},
		"or when the recording breaks off":    {swerve, 120, nil, "evasive repeat"},
		"a small rudder is steering":          {drawn.Swerve(8, 8, 25, 1), 200, nil, ""},
		"so is a helm that is not reversed":   {with(swerve, nmea.Rudder, 60, 0, 64, 20, 72, 20, 76, 0), 200, nil, "swerve-not-reversed"},
		"an order and astern power":           {stop, 200, nil, "stopping pass"},
		"but not at harbour speed":            {drawn.Stop(2, 0.04), 200, nil, "stop-too-slow"},
		"unless it was armed":                 {drawn.Stop(2, 0.04), 200, []crew.Action{arm}, "stopping repeat"},
		"an armed run always gets a result":   {steady, 200, []crew.Action{arm}, "stopping repeat"},
		"so does an abandoned one":            {steady, 200, []crew.Action{{Do: crew.Start, Kind: result.KindSpeed}, {Do: crew.Abandon}}, "speed repeat"},
		"a declared run excludes other kinds": {swerve, 200, []crew.Action{{Do: crew.Start, Kind: result.KindSteeringGear}}, "steering-gear repeat"},
		"steady steaming is nothing":          {steady, 200, nil, ""},
	} {
		if got, _ := watched(c.signals, c.untilS, c.actions...); got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestEachReversalIsCuedOnceAtItsCrossing(t *testing.T) {
	for seed := range uint64(12) {
		side, stepS := float64(seed%2*2)-1, 22+15*rand.New(rand.NewPCG(seed, 1)).Float64()
		rudderDeg, rateDegMin := []float64{20, 45}[seed/2%2], []float64{20, 28}[seed/2%2]
		_, cues := watched(drawn.Swerve(side*rudderDeg, rateDegMin, stepS, 1), 80+4*stepS)
		if len(cues) != 2 || cues[0].Side == cues[1].Side || (cues[0].Side == result.Port) != (side > 0) || float64(cues[0].RudderDeg) != rudderDeg ||
			math.Abs(float64(cues[0].TS)-stepS) > 0.3 || math.Abs(float64(cues[1].TS)-3*stepS) > 0.3 {
			t.Errorf("seed %d, steps of %.1f s: %+v", seed, stepS, cues)
		}
	}
}
