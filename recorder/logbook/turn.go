package logbook

import (
	"encoding/json"
	"fmt"

	"navtrial/internal/model/refusal"
	"navtrial/internal/model/result"
	"navtrial/storage"
)

// What a Turn did.
const (
	Edited    = "edited"
	Started   = "started"
	Continued = "continued"
)

const turnPrefix = "survey/"

// Turn is a step between runs: the set-up was saved, or another trial was taken up.
type Turn struct {
	Change    string      `json:"change"`
	Recording int64       `json:"recording"`
	Number    int         `json:"number"`
	StampMs   int64       `json:"stamp_ms"`
	At        result.Time `json:"at"`
	// The set-up that was saved, or else the one that was left, with its vessel.
	TrialText    string `json:"trial_toml"`
	VesselName   string `json:"vessel_name"`
	VesselNumber string `json:"vessel_number"`
	Trial        string `json:"trial,omitempty"` // the key of the one that is continued
}

func (t Turn) key() string { return fmt.Sprintf("%s%012d/%06d", turnPrefix, t.Recording, t.Number) }

// Document is the turn's stored form.
func (t Turn) Document() storage.Document {
	text, _ := json.Marshal(t) // it holds only texts and whole numbers
	return storage.Document{Name: t.key(), Text: text}
}

// LoadTurns reads the stored turns, oldest first.
func LoadTurns(store storage.Store) ([]Turn, error) {
	documents, err := store.Documents(turnPrefix)
	turns := make([]Turn, len(documents))
	for i, d := range documents {
		if err := json.Unmarshal(d.Text, &turns[i]); err != nil {
			return nil, refusal.Storage.Of(fmt.Errorf("%s in %s: %v", d.Name, store.Dir, err))
		}
	}
	return turns, err
}
