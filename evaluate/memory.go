package evaluate

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"

	"navtrial/evaluate/internal/reconcile"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
)

// withoutClockS is how long a memory waits for GNSS time before the stamps must tell its age.
const withoutClockS = 30

// memory is what a day has taught, as it is handed to the next start of the daemon in a note among the lines.
type memory struct {
	Craft   craft         `json:"craft"`
	AtS     float64       `json:"at_s"`
	OffsetS result.Number `json:"offset_s"` // from the stamps to UTC
	Learnt  result.Learnt `json:"learnt"`

	waitsSinceS, triedS float64
}

// craft is what was learnt of. Its name is a sum, since the note may come to stand in another vessel's run file.
type craft struct {
	Name           string  `json:"name_sum"`
	LengthM        float64 `json:"length_m"`
	PowerKW        float64 `json:"power_kw"`
	DisplacementM3 float64 `json:"displacement_m3"`
}

func craftOf(t *trial.Trial) craft {
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ToLower(t.Vessel.Name))))[:12]
	return craft{name, t.Vessel.LengthM, t.Vessel.PowerKW, t.Load.DisplacementM3}
}

// is allows for a correction: another vessel has both another name and another size.
func (c craft) is(other craft) bool {
	return c.Name == other.Name || c.LengthM == other.LengthM && c.PowerKW == other.PowerKW
}

func (c craft) trial() *trial.Trial {
	return &trial.Trial{Vessel: trial.Vessel{LengthM: c.LengthM, PowerKW: c.PowerKW}, Load: trial.Load{DisplacementM3: c.DisplacementM3}}
}

// TakeOver carries on what another engine has learnt of the same vessel, after a change of the settings.
// Call it before the first line.
func (e *Engine) TakeOver(earlier *Engine) {
	if e.wiring.Devices, e.memory = earlier.wiring.Devices, earlier.memory; e.trial == nil || earlier.trial == nil || earlier.day == nil {
		return
	}
	if craftOf(earlier.trial).is(craftOf(e.trial)) {
		e.day, e.offsetS = earlier.day.Under(earlier.trial, e.trial), earlier.offsetS
		e.view.Known = e.day.Learnt()
	}
}

// Memory is the text of a note that gives another engine what the day has taught this one, or nil if that is nothing new.
func (e *Engine) Memory() []byte {
	if e.trial == nil || e.day == nil || e.memory != nil || e.history.Now <= 0 {
		return nil
	}
	m := memory{Craft: craftOf(e.trial), AtS: math.Floor(e.history.Now), OffsetS: result.Number(e.offsetS), Learnt: e.day.Learnt()}
	m.Learnt.Devices = nil // they claim their addresses anew
	if reflect.DeepEqual(m.Learnt, result.Learnt{Wiring: m.Learnt.Wiring}) {
		return nil
	}
	text, _ := json.Marshal(m) // an unknown Number is null
	return sensors.LearntNote(text)
}

func (e *Engine) hearMemory(text []byte) {
	if m := (&memory{OffsetS: result.Unknown}); json.Unmarshal(text, m) == nil {
		e.memory = m
	}
}

// remember takes a memory up once its age is known, if it is of this vessel and this day.
func (e *Engine) remember() {
	m, now := e.memory, e.history.Now
	if e.trial == nil || e.day == nil || now < m.triedS+1 {
		return
	}
	m.waitsSinceS, m.triedS = cmp.Or(m.waitsSinceS, now), math.Floor(now)
	// The PC's clock may have been set anew.
	shiftS := float64(m.OffsetS) - reconcile.ClockOffsetS(e.history, now)
	sure := !math.IsNaN(shiftS) || !m.OffsetS.Known()
	if math.IsNaN(shiftS) {
		shiftS = 0
	}
	today := math.Abs(now-m.AtS-shiftS) <= reconcile.NightS
	if !sure && !(today && now > m.waitsSinceS+withoutClockS) {
		return
	}
	if e.memory = nil; today && m.Craft.is(craftOf(e.trial)) {
		e.day.Remember(m.Learnt, shiftS, m.Craft.trial(), e.trial)
		e.putLearntInForce()
	}
}
