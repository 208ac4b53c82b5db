package rules

import "navtrial/internal/trial"

// topic is a requirement that each text numbers in its own way.
type topic int

const (
	keelClearance topic = iota
	evasiveProcedure
	evasiveLimit
	stoppingConditions
	stoppingLimit
)

// Set is one text's rules.
type Set struct {
	Name, Title string
	clauses     map[topic]string
}

var sets = map[string]*Set{
	"eu": {Name: "eu", Title: "Directive 2008/126/EC, Administrative instructions 1 and 2", clauses: map[topic]string{
		keelClearance:      "Instr. 1, 1.1; Instr. 2, 2.1",
		evasiveProcedure:   "Instr. 1, 2.1",
		evasiveLimit:       "Instr. 1, 2.2",
		stoppingConditions: "Instr. 2, 2.3",
		stoppingLimit:      "Instr. 2, 2.1; App. 2",
	}},
	"prs": {Name: "prs", Title: "Polish Register of Shipping, Publication 27/P (2010)", clauses: map[topic]string{
		keelClearance:      "1.3.5",
		evasiveProcedure:   "III.1.4",
		evasiveLimit:       "III.1.6",
		stoppingConditions: "II.1.7",
		stoppingLimit:      "II.1.5; II.5",
	}},
	"rs": {Name: "rs", Title: "Russian Maritime Register of Shipping, Guidelines on manoeuvring characteristics (2011)", clauses: map[topic]string{
		keelClearance:      "6.1.1; 8.2.1",
		evasiveProcedure:   "6.2.1",
		evasiveLimit:       "6.2.2",
		stoppingConditions: "8.2.3",
		stoppingLimit:      "8.2.1; 10",
	}},
}

// For is the set that a trial has chosen.
func For(t *trial.Trial) *Set {
	if set, ok := sets[t.Heading.Rules]; ok {
		return set
	}
	return sets["eu"]
}
