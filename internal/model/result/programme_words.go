package result

import (
	"cmp"
	"strings"

	"navtrial/internal/words"
)

// In is the programme in a language.
func (p Programme) In(l *words.Language) Programme {
	p.Summary, p.NotCounted = l.Text(p.Says.Summary), map[string]string{}
	for id, why := range p.Says.NotCounted {
		p.NotCounted[id] = l.Text(why)
	}
	p.Configurations, p.Tasks = words.All(l, p.Configurations), words.All(l, p.Tasks)
	p.Next, p.Offer = words.Optional(l, p.Next), words.Optional(l, p.Offer)
	return p
}

// In is the configuration in a language.
func (c Configuration) In(l *words.Language) Configuration {
	c.Name, c.Rules = l.Text(c.Says.Name), l.Rules(c.Says.Rules)
	c.Restrictions, c.Entries, c.Reservations = l.Texts(c.Says.Restrictions), l.Texts(c.Says.Entries), l.Texts(c.Says.Reservations)
	c.Items, c.Couplings, c.Calculated = words.All(l, c.Items), words.All(l, c.Couplings), words.All(l, c.Calculated)
	return c
}

// In is the requirement in a language.
func (item Item) In(l *words.Language) Item {
	item.Title, item.Required = l.Text(item.Says.Title), l.Text(item.Says.Required)
	item.Result = cmp.Or(strings.Join(l.Texts(item.Says.Result), "; "), words.Unknown)
	item.Findings, item.Note = l.AllSaid(item.Findings), strings.Join(l.Sentences(item.Findings), " ")
	item.Clause, item.Task = l.Clause(item.Clause), words.Optional(l, item.Task)
	return item
}

// In is the task in a language.
func (t Task) In(l *words.Language) Task {
	t.Title, t.Guide = l.Text(t.Says.Title), l.Guide(t.Says.Guide)
	return t
}

// In is the offer in a language.
func (o Offer) In(l *words.Language) Offer {
	o.Text = l.Text(o.Says)
	return o
}

// In is the coupling in a language.
func (c Coupling) In(l *words.Language) Coupling {
	c.Name, c.Formula = l.Text(c.Says.Name), l.Text(c.Says.Formula)
	c.Findings, c.Reasons = l.AllSaid(c.Findings), l.Sentences(c.Findings)
	c.Clause, c.ForceClause = l.Clause(c.Clause), l.Clause(c.ForceClause)
	return c
}
