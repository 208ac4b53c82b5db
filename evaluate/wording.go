package evaluate

import (
	"cmp"
	"strings"

	"navtrial/evaluate/internal/detect"
	"navtrial/evaluate/internal/rules"
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// This is the edge at which the engine's codes get their words.

// each is never nil, so that JSON has a list.
func each[From, To any](all []From, word func(From) To) []To {
	worded := make([]To, len(all))
	for i, own := range all {
		worded[i] = word(own)
	}
	return worded
}

func wordCue(c result.Cue) result.Cue {
	c.Text = words.Text(finding.Phrase("helm-cue", "rudder_deg", c.RudderDeg, "side", c.Side))
	return c
}

func wordProgress(p *detect.Progress) *result.Progress {
	if p == nil {
		return nil
	}
	own := p.Progress
	own.Title, own.Order = words.Text(p.Title), words.Text(p.Order)
	if p.Gap != "" {
		own.Gap = words.Text(finding.Phrase("riding-a-gap", "quantity", p.Gap))
	}
	for i, m := range own.Meters {
		own.Meters[i].Label = words.Label(m.Label)
	}
	if own.Cue != nil {
		own.Cue = new(wordCue(*own.Cue))
	}
	return &own
}

func wordChecklist(c rules.Checklist) result.Programme {
	p := result.Programme{Outcome: c.Outcome, Summary: words.Text(c.Summary), Configurations: each(c.Configurations, wordConfiguration), Tasks: each(c.Tasks, wordTask)}
	p.NotCounted, p.Outdated = map[string]string{}, append([]string{}, c.Outdated...)
	for id, why := range c.NotCounted {
		p.NotCounted[id] = words.Text(why)
	}
	if c.Next != nil {
		p.Next = new(wordTask(c.Next))
	}
	if c.Offer != nil {
		p.Offer = &c.Offer.Offer
		p.Offer.Text = words.Text(c.Offer.Text)
	}
	return p
}

func wordConfiguration(c rules.Configuration) result.Configuration {
	own := c.Configuration
	own.Name, own.Rules, own.Restrictions, own.Entries = words.Text(c.Name), words.Rules(own.Rules), words.Texts(c.Restrictions), words.Texts(c.Entries)
	own.Reservations, own.Calculated = words.Texts(c.Reservations), each(c.Calculated, words.Fill)
	own.Items, own.Couplings = each(c.Items, wordItem), each(c.Couplings, wordCoupling)
	return own
}

func wordItem(item *rules.Item) result.Item {
	own := item.Item
	own.Title, own.Required, own.Result = words.Text(item.Title), words.Text(item.Required), cmp.Or(strings.Join(words.Texts(item.Result), "; "), "–")
	own.Findings = words.AllSaid(own.Findings)
	own.Note = strings.Join(words.Sentences(own.Findings), " ")
	if item.Task != nil {
		own.Task = new(wordTask(item.Task))
	}
	return own
}

func wordTask(t *rules.Task) result.Task {
	own := t.Task
	own.Title, own.Guide = words.Text(t.Title), words.Guide(own.Guide)
	return own
}

func wordCoupling(c rules.Coupling) result.Coupling {
	own := c.Coupling
	own.Name, own.Formula, own.Findings = words.Text(c.Name), words.Text(c.Formula), words.AllSaid(own.Findings)
	own.Reasons = words.Sentences(own.Findings)
	return own
}

func wordFigure(f rules.Figure) result.Figure {
	return result.Figure{Label: words.Text(f.Label), Text: words.Text(f.Text)}
}
