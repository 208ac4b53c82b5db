package simulate

import "math"

// The ways in which a propeller is driven.
const (
	Electric = iota // the shaft follows the control evenly, through a pause at rest
	Geared          // a diesel that never reverses, behind a reversing gearbox
	Direct          // a diesel that is stopped, dragged round by its propeller, and started astern
)

// Drive is the engine and its control. The zero value is an electric drive that answers at once.
type Drive struct {
	Kind          int
	ControlDelayS float64 // from the lever to the engine
	ClutchOutS    float64 // from then until a gearbox leaves ahead
	// FreewheelShare of its speed at 13 km/h is what the water alone gives the shaft; 0 with a shaft brake.
	FreewheelShare float64
}

// idleShare of its speed at 13 km/h is the least at which a geared diesel runs.
const idleShare = 0.45

// machinery is the state of the drive. Its speeds are shares of those at 13 km/h.
type machinery struct {
	shaft, engine float64
	gear          float64 // 1 ahead, 0 out, -1 astern
	waitedS       float64 // for the next change of gear, or at rest
	levers        [4 / stepS]float64
	steps         int
}

func newMachinery(lever float64) machinery {
	m := machinery{shaft: lever, engine: lever, gear: 1}
	for i := range m.levers {
		m.levers[i] = lever
	}
	return m
}

// push is the shaft's speed, while it drives.
func (m *machinery) push() float64 {
	if m.gear*m.shaft <= 0 {
		return 0
	}
	return m.shaft
}

func (m *machinery) step(c *Craft, lever, speedShare float64) {
	m.steps++
	m.levers[m.steps%len(m.levers)] = lever
	order := m.levers[(m.steps+len(m.levers)-int(c.ControlDelayS/stepS))%len(m.levers)]
	if c.Kind == Electric {
		m.ramp(c, order)
	} else {
		m.changeGear(c, order)
		m.runDiesel(c, order, speedShare)
	}
}

func approach(value, wanted, mostChange float64) float64 {
	return value + max(-mostChange, min(mostChange, wanted-value))
}

func (m *machinery) ramp(c *Craft, order float64) {
	switch next := approach(m.shaft, order, stepS/c.ShaftFallS); {
	case next*m.shaft < 0:
		m.shaft, m.waitedS = 0, 0
	case m.shaft == 0 && m.waitedS < c.ShaftPauseS:
		m.waitedS += stepS
	default:
		m.shaft, m.waitedS = next, 0
	}
	m.engine, m.gear = math.Abs(m.shaft), math.Copysign(1, m.shaft)
}

func (m *machinery) changeGear(c *Craft, order float64) {
	const neutral = 0.1
	wanted := 0.0
	if math.Abs(order) > neutral {
		wanted = math.Copysign(1, order)
	}
	switch m.waitedS += stepS; {
	case wanted == m.gear && wanted != 0:
		m.waitedS = 0
	case m.gear != 0 && m.waitedS >= c.ClutchOutS:
		m.gear, m.waitedS = 0, 0
	case m.gear == 0 && wanted != 0 && m.waitedS >= c.ShaftPauseS:
		m.gear, m.waitedS = wanted, 0
	}
}

func (m *machinery) runDiesel(c *Craft, order, speedShare float64) {
	// A governor slows the engine faster than it may speed it up. A clutch takes slipS to bring the shaft along.
	const fallsPerS, slipS, runDownS = 0.25, 0.9, 1.2
	least := 0.0
	if c.Kind == Geared || m.gear*order > 0 {
		least = idleShare
	}
	if wanted := max(least, m.gear*order); wanted < m.engine {
		m.engine = approach(m.engine, wanted, fallsPerS*stepS)
	} else {
		m.engine = approach(m.engine, wanted, stepS/c.ShaftFallS)
	}
	switch free := c.FreewheelShare * speedShare; {
	case m.gear == 0:
		m.shaft += (free - m.shaft) * stepS / runDownS
	case m.gear*m.shaft < m.engine-0.02:
		m.shaft += (m.gear*m.engine - m.shaft) * stepS / slipS
	default:
		m.shaft = m.gear * max(m.engine, m.gear*free)
	}
	if c.Kind == Direct && m.gear == 0 {
		m.engine = math.Abs(m.shaft)
	}
}
