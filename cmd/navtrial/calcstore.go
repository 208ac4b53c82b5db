package main

import (
	"cmp"
	"strconv"
	"time"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/recorder/logbook"
)

// enter has the daemon store the runs.
func (h *byHand) enter(args []string) error {
	config, err := h.loadConfig()
	if err != nil {
		return err
	}
	t, err := h.trialToEnterIn(config)
	if err != nil {
		return err
	}
	all, err := h.read(t, args)
	if err != nil {
		return err
	}
	asked := map[string]any{"runs": all}
	if h.trialNumber != 0 {
		asked["trial"] = h.trialNumber
	}
	var entered struct {
		result.List
		Stored  int
		Trials  []int
		Current int `json:"current_trial"`
	}
	if err := withDaemon(config, func(d caller) error { return d.call("POST", "readings", asked, &entered) }); err != nil {
		return err
	}
	err = printRuns(entered.List, h.asJSON)
	if len(entered.Trials) > 0 && entered.Trials[0] != entered.Current {
		tell("Stored in trial %d, which is not the current one: %d. --trial-number chooses another.", entered.Trials[0], entered.Stored)
	} else {
		tell("Stored in the current trial: %d.", entered.Stored)
	}
	if twice := len(entered.Runs) - entered.Stored; twice > 0 {
		tell("Stored already, with the very same readings: %d. If it is another run, give its time with --at.", twice)
	}
	return err
}

// trialToEnterIn is the settings that the readings are checked under before they are sent.
func (h *byHand) trialToEnterIn(config configs.Logger) (*trial.Trial, error) {
	file, err := loadTrial(config.TrialPath)
	if shelf, shelfErr := logbook.LoadShelf(openStore(config), file); shelfErr == nil && (h.trialNumber != 0 || !h.At.IsZero()) {
		t := shelf.TrialAt(h.At.Time)
		if h.trialNumber != 0 {
			if t, shelfErr = shelf.Numbered(strconv.Itoa(h.trialNumber)); shelfErr != nil {
				return nil, shelfErr
			}
		}
		if t != shelf.Current && shelf.SetUp(t).Trial != nil {
			file, err = shelf.SetUp(t), nil
		}
	}
	if err != nil {
		return nil, err
	}
	return file.Trial.At(cmp.Or(h.At.Time, time.Now())), nil
}
