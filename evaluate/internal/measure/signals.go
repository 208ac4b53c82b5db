package measure

// The half-widths, in s, of the means that take a signal's noise out and leave its movements in.
const (
	RudderSmoothS   = 0.3
	edgeSmoothS     = 0.25 // of a rudder whose starts and stops are timed
	peakSmoothS     = 0.5  // of one whose largest angle is taken
	headingSmoothS  = 0.5
	positionSmoothS = 3
)

// What sound instruments may be out by.
const (
	RudderDoubtDeg  = 0.2  // of a smoothed angle
	rateDoubtDegMin = 0.5  // of the least or the largest of a smoothed rate
	indicatorShare  = 0.1  // of an approved indicator's scale (Instruction 1, 2.4)
	logShare        = 0.01 // of a speed log that the trial file trusts
	receiverMps     = 0.01 // of a mean velocity
	// RestMps is as near to a stop as a vessel comes that is held at rest.
	RestMps = 0.02
	// spikeMps from one fix to the next and back is more than any vessel can do.
	spikeMps = 0.5
)

const (
	// secondS is the period of a signal at 1 Hz, with its jitter.
	secondS = 1.05
	// leastSamples give a mean and its scatter.
	leastSamples = 3
	// sameS keeps whole seconds that were added up from falling off a bound.
	sameS = 0.01
)
