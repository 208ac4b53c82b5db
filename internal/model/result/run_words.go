package result

import (
	"cmp"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

// Fill gives a run fresh from the engine, which has only codes, its English.
func (r *Run) Fill() *Run {
	l := words.Record
	if r.Named.Code != "" {
		r.Named = l.Said(r.Named)
		r.Title = r.Named.Text
	}
	if r.Acceptance != nil {
		r.Acceptance.Grounds = l.AllSaid(r.Acceptance.Grounds)
	}
	for i, c := range r.Checks {
		r.Checks[i].Name = l.Label(c.Code)
	}
	for i, q := range r.Quality {
		r.Quality[i].Code, r.Quality[i].Quantity = q.Quantity, l.Term(q.Quantity)
	}
	for i, m := range r.Moments {
		r.Moments[i].Code, r.Moments[i].Name = m.Name, l.Term(m.Name)
	}
	r.ReadingCodes, r.Readings, r.Witnesses = r.Readings, words.Each(r.Readings, l.Reading), words.All(l, r.Witnesses)
	return r.Refill()
}

// Refill gives a run its reasons and notes, by its findings.
func (r *Run) Refill() *Run { return r.withFindingsIn(words.Record) }

func (r *Run) withFindingsIn(l *words.Language) *Run {
	r.Findings = l.AllSaid(r.Findings)
	r.Reasons, r.Notes = l.Sentences(r.Grounds()), l.Sentences(r.Findings.Of(finding.Note))
	return r
}

// In is a copy of the run in a language. What was stored without a code keeps its English.
func (r *Run) In(l *words.Language) *Run {
	if l == words.Record {
		return r
	}
	own := *r
	if len(r.Findings) > 0 {
		own.withFindingsIn(l)
	}
	if own.Witnesses = words.All(l, r.Witnesses); l.Tag() == words.English {
		return &own // as it was signed
	}
	own.Title = l.Text(r.Name())
	own.Checks = words.Each(r.Checks, func(c Check) Check { return c.in(l) })
	own.Quality = words.Each(r.Quality, func(q Quality) Quality {
		q.Quantity = l.Term(cmp.Or(q.Code, q.Quantity))
		return q
	})
	own.Moments = words.Each(r.Moments, func(m Moment) Moment {
		m.Name = l.Term(cmp.Or(m.Code, m.Name))
		return m
	})
	if len(r.ReadingCodes) > 0 {
		own.Readings = words.Each(r.ReadingCodes, l.Reading)
	}
	return &own
}

// In is the runs in a language.
func (list List) In(l *words.Language) List { return List{words.All(l, list.Runs)} }

// In is the witness in a language.
func (w Witness) In(l *words.Language) Witness {
	w.Title, w.Findings = words.Capital(l.Term(w.Quantity)), l.AllSaid(w.Findings)
	return w
}

// Name is the title as data.
func (r *Run) Name() finding.Finding {
	name := r.Named
	name.Text = r.Title
	return name
}

// NotesIn is the notes without their cures. A run that was stored without findings gives its stored notes.
func (r *Run) NotesIn(l *words.Language) []string {
	if len(r.Findings) == 0 {
		return r.Notes
	}
	return l.Texts(r.Findings.Of(finding.Note))
}

// Outcome is the verdict as a surveyor says it.
func (r *Run) Outcome() string { return r.OutcomeIn(words.Record) }

// OutcomeIn is Outcome in a language.
func (r *Run) OutcomeIn(l *words.Language) string {
	if r.Marginal {
		return l.State(r.Verdict) + " (" + l.State("marginal") + ")"
	}
	return l.State(r.Verdict)
}

// Standing is the outcome, and whether the run was set aside.
func (r *Run) Standing() string { return r.StandingIn(words.Record) }

// StandingIn is Standing in a language.
func (r *Run) StandingIn(l *words.Language) string {
	if r.SetAside != "" {
		return r.OutcomeIn(l) + ", " + l.State("set-aside")
	}
	return r.OutcomeIn(l)
}

// Margin says how far the deciding value lies from its limit; it is empty unless the run passed or failed.
func (r *Run) Margin() string { return r.MarginIn(words.Record) }

// MarginIn is Margin in a language.
func (r *Run) MarginIn(l *words.Language) string {
	c, found := r.Deciding()
	if !found || !c.Margin.Known() || r.Verdict != Pass && r.Verdict != Fail {
		return ""
	}
	if c.Margin < 0 {
		return l.Say("beyond-the-limit", "margin", (-c.Margin).In(l, c.Decimals(), c.Unit))
	}
	return l.Say("to-spare", "margin", c.Margin.In(l, c.Decimals(), c.Unit))
}

// Headline is the deciding value and its requirement, for lists.
func (r *Run) Headline() (measured, required string) { return r.HeadlineIn(words.Record) }

// HeadlineIn is Headline in a language.
func (r *Run) HeadlineIn(l *words.Language) (measured, required string) {
	if c, found := r.Deciding(); found {
		return c.NameIn(l) + " " + c.MeasuredIn(l), c.BoundsIn(l)
	}
	if figures := r.FiguresIn(l); len(figures) > 0 {
		return figures[0].Label + " " + figures[0].Text, words.Unknown
	}
	return words.Unknown, words.Unknown
}
