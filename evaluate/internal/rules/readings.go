package rules

// Where the texts are silent or disagree, navtrial reads them so. docs/rules.md gives the grounds.
const (
	readingApproach    = "13 km/h is taken as 12 to 14 km/h through the water, as the mean of the last 10 s."
	readingDepthTwo    = "h/T of exactly 2 is in no column of the table; the last, stricter column is taken."
	readingCrossings   = "t0 is when the rudder starts to move; t1 to t4 are the crossings of the rate of turn, free of noise and lag."
	readingAngle       = "The rudder angle counts in every leg up to t4, and may be 2° off nominal."
	readingTravelling  = "A run in which r1 is reached while the rudder is still travelling is valid."
	readingEarlyHelm   = "A helm reversed more than 1 s early and below 93 % of r1 voids the run; so does any early one without which t4 would be beyond its limit."
	readingLateHelm    = "A helm reversed more than 3 s late cannot fail the craft, and one more than 10 s late voids the run."
	readingFullAstern  = "The test is at full astern: a stop at clearly less never fails."
	readingTrack       = "Distances are lengths of the midships point's track over the ground."
	readingReversal    = "A reversal time above 20 s, or unknown, enters both calculated distances as 20 s."
	readingResistance  = "R_T/v² is estimated by a power law through the two worked examples, not read from the official diagram."
	readingEndsAtE     = "A stop counts only if it is carried through to E."
	readingSteady      = "The speed is the mean over the fastest steady stretch of the declared run."
	readingReach       = "The reach is the midships point's furthest way downstream, from putting the rudder over until the heading has changed 180°."
	readingSweep       = "A sweep is timed to within 2° of its ends; the slowest sweep of either direction counts; full speed is 12 km/h or more."
	readingKept        = "Speed and rate of turn are the least values over the best 30 s."
	readingDrift       = "The circle is that of the midships point, corrected for the drift over its last full turn."
	readingStability   = "The steady turn with the rudder at zero is that of the last third of at least 60 s."
	readingPullOut     = "The turn has ended when its rate passes zero while the vessel still makes 1.5 km/h through the water."
	readingAtMost      = "The text's S = 30.7 V^(1/3) + 1.28 L is read as an upper limit."
	readingEitherLimit = "Of a limit in metres or in convoy lengths, a stop within both passes and one beyond both fails; between them the expert picks."
	readingCorrection  = "A correction is the rudder leaving zero by more than 2°."
	readingSwept       = "A width across the river is that swept by the corners of the whole convoy."
	readingLoadShare   = "Permitted deadweight is the permitted share of the maximum displacement, applied to the maximum deadweight."
)
