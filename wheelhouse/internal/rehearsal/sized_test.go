package rehearsal

import (
	"testing"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/sensors/simulated"
)

func TestAnyVesselCanBeRehearsed(t *testing.T) {
	texts := []string{configs.ExampleTrial}
	for _, craft := range simulate.Fleet {
		s := simulate.Standard()
		craft.LengthM, craft.DisplacementM3, craft.PowerKW = 1.04*craft.LengthM, 0.85*craft.DisplacementM3, 1.1*craft.PowerKW
		s.Craft = craft
		texts = append(texts, s.TrialFile())
	}
	for _, text := range texts {
		real, err := configs.ParseTrial("", text)
		if err != nil {
			t.Fatal(err)
		}
		scenario, file := sized(real)
		if own := file.Trial; own.Vessel.LengthM != real.Vessel.LengthM || own.Load.DisplacementM3 != real.Load.DisplacementM3 || own.Vessel.Formation != real.Vessel.Formation || len(own.Contradictions) > 0 {
			t.Errorf("%+v is rehearsed as %+v: %v", real.Vessel, own.Vessel, own.Contradictions)
		}
		scenario.Plan = []simulate.Manoeuvre{simulate.Steady(leadInS), simulate.Stop}
		finder := logbook.NewFinder(file, false)
		simulated.Record(scenario, finder.Take)
		if finder.Close(); len(finder.Entries) != 1 || finder.Entries[0].Run().Verdict == result.Repeat {
			t.Errorf("%s: %+v", real.Vessel.Name, logbook.Results(finder.Entries).Runs)
		}
	}
}
