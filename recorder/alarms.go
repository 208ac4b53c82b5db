package recorder

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/rs/zerolog"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

// alarms holds what puts lines or runs at risk, one for each cause.
type alarms struct {
	log       zerolog.Logger
	freeBytes atomic.Uint64

	mu     sync.Mutex
	raised map[string]finding.Finding // by name, with their English
}

// Alarm raises the alarm with a name, or ends it if the text is empty.
func (r *Recorder) Alarm(name, text string) {
	if text == "" {
		r.alarms.set(name, nil)
	} else {
		r.alarms.set(name, errors.New(text))
	}
}

// AlarmOf is Alarm for an error, which the page can say in its language. Nil ends it.
func (r *Recorder) AlarmOf(name string, cause error) { r.alarms.set(name, cause) }

func (a *alarms) raise(name, code string, pairs ...any) { a.set(name, words.Error(code, pairs...)) }

func (a *alarms) set(name string, cause error) {
	var alarm finding.Finding
	if cause != nil {
		alarm = words.Record.Said(words.Cause(cause))
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	switch {
	case a.raised[name].Text == alarm.Text:
	case cause == nil:
		delete(a.raised, name)
		a.log.Info().Str("alarm", name).Msg("the alarm has ended")
	default:
		if a.raised == nil {
			a.raised = map[string]finding.Finding{}
		}
		a.raised[name] = alarm
		a.log.Error().Str("alarm", name).Msg(alarm.Text)
	}
}

func (a *alarms) list() finding.List {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.SortedFunc(maps.Values(a.raised), func(one, other finding.Finding) int { return strings.Compare(one.Text, other.Text) })
}
