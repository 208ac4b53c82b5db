package rules

import (
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
)

// The types of result's programme, with their words still data. A field here stands for result's field of the same name.
type (
	// Checklist is a result.Programme.
	Checklist struct {
		Outcome        string
		Summary        finding.Finding
		Configurations []Configuration
		Next           *Task
		Tasks          []*Task
		Offer          *Offer
	}
	// Configuration is a result.Configuration.
	Configuration struct {
		result.Configuration
		Name                  finding.Finding
		Items                 []*Item
		Restrictions, Entries finding.List
		Couplings             []Coupling
	}
	// Item is a result.Item.
	Item struct {
		result.Item
		Title, Required finding.Finding
		Result          finding.List
		Task            *Task
	}
	// Task is a result.Task.
	Task struct {
		result.Task
		Title finding.Finding
	}
	// Offer is a result.Offer.
	Offer struct {
		result.Offer
		Text finding.Finding
	}
	// Figure is a result.Figure.
	Figure struct{ Label, Text finding.Finding }
)
