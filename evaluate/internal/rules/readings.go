package rules

// Where the texts are silent or disagree, navtrial reads them so. docs/rules.md gives the grounds.
const (
	readingApproach   = "13 km/h is taken as 12 to 14 km/h through the water, as the mean of the last 10 s."
	readingDepthTwo   = "h/T of exactly 2 is in no column of the table; the last, stricter column is taken."
	readingCrossings  = "t0 is when the rudder starts to move; t1 to t4 are the crossings of the rate of turn, free of noise and lag."
	readingAngle      = "The rudder angle is the largest held in any leg, and may be 2° off nominal."
	readingTravelling = "A run in which r1 is reached while the rudder is still travelling is valid."
	readingEarlyHelm  = "A helm reversed more than 1 s early and below 93 % of r1 voids the run."
	readingTrack      = "Distances are lengths of the midships point's track over the ground."
	readingReversal   = "A reversal time above 20 s, or unknown, enters both calculated distances as 20 s."
	readingResistance = "R_T/v² is estimated by a power law through the two worked examples, not read from the official diagram."
	readingEndsAtE    = "A stop counts only if it is carried through to E."
	readingLoadShare  = "Permitted deadweight is the permitted share of the maximum displacement, applied to the maximum deadweight."
)
