package result

import "testing"

func TestACheckIsKnownWhateverItsWording(t *testing.T) {
	now := Check{Code: "standard-stopping-distance", Name: "Reworded since"}
	for _, c := range []struct {
		stored Check
		same   bool
	}{
		{Check{Name: "Standard stopping distance"}, true},
		{Check{Code: "standard-stopping-distance", Name: "Standard stopping distance"}, true},
		{Check{Name: "Standard stopping"}, false},
		{Check{Name: "Keel clearance"}, false},
		{Check{Code: "keel-clearance", Name: "Reworded since"}, false},
	} {
		if now.Is(c.stored) != c.same || c.stored.Is(now) != c.same {
			t.Errorf("%+v", c)
		}
	}
}
