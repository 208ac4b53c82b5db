// Package result holds judged runs and live state: the JSON that navtrial prints, serves and stores.
package result

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
)

// The verdicts.
const (
	Pass      = "pass"
	Fail      = "fail"
	Repeat    = "repeat"
	Undecided = "undecided"
)

// The kinds of run.
const (
	KindEvasive  = "evasive"
	KindStopping = "stopping"
)

// List is the result JSON.
type List struct {
	Runs []*Run `json:"runs"`
}

// Run is one judged manoeuvre. In JSON the fields of Detail stand beside the others.
type Run struct {
	ID        string    `json:"id"`
	Kind      string    `json:"kind"`
	Title     string    `json:"title"`
	Start     Time      `json:"start"`
	Verdict   string    `json:"verdict"`
	Marginal  bool      `json:"marginal"`
	Reasons   []string  `json:"reasons"`
	Notes     []string  `json:"notes"`
	Rules     string    `json:"rules"`
	Simulated bool      `json:"simulated"`
	ByHand    bool      `json:"by_hand"`
	Checks    []Check   `json:"checks"`
	Readings  []string  `json:"readings"` // of unclear passages of the rules, where they affected this run
	Quality   []Quality `json:"data_quality"`
	Marks     []Mark    `json:"marks"`
	SetAside  string    `json:"set_aside,omitempty"` // why the run does not count

	Detail Detail `json:"-"`
	Span   Span   `json:"-"`
	Trace  *Trace `json:"-"` // only on a run fresh from evaluation
}

// Detail is what one kind of run measures.
type Detail interface {
	// Figures lists the values for people, in reading order.
	Figures() []Figure
}

// Figure is one labelled value.
type Figure struct {
	Label string `json:"label"`
	Text  string `json:"text"`
}

// Check is one value held against its bounds.
type Check struct {
	Name        string `json:"name"`
	Condition   bool   `json:"condition"` // of the test: missing it gives repeat, not fail
	Value       Number `json:"value"`
	Uncertainty Number `json:"uncertainty"`
	Unit        string `json:"unit"`
	Min         Number `json:"min"`
	Max         Number `json:"max"`
	Margin      Number `json:"margin"` // to the nearer bound; negative beyond it
	Clause      string `json:"clause"`
}

// Quality describes the signal that was used for one quantity.
type Quality struct {
	Quantity    string `json:"quantity"`
	Source      string `json:"source"`
	RateHz      Number `json:"rate_hz"`
	LongestGapS Number `json:"longest_gap_s"`
}

// Mark is something that the crew noted during the run.
type Mark struct {
	Kind string `json:"kind"` // mark, bank-mark or remark
	Text string `json:"text"`
	TS   Number `json:"t_s"`
}

// Span places a run among the stamps of the recorded lines.
type Span struct {
	FromMs  int64 `json:"from_ms"` // the lines from here to ToMs give this result again
	StartMs int64 `json:"start_ms"`
	EndMs   int64 `json:"end_ms"`
	ToMs    int64 `json:"to_ms"`
}

var details = map[string]func() Detail{
	KindEvasive:  func() Detail { return new(Evasive) },
	KindStopping: func() Detail { return new(Stopping) },
}

// commonFields is Run without its JSON methods.
type commonFields Run

// MarshalJSON implements json.Marshaler.
func (r *Run) MarshalJSON() ([]byte, error) {
	common, err := json.Marshal((*commonFields)(r))
	if err != nil {
		return nil, err
	}
	detail, err := json.Marshal(r.Detail)
	if err != nil {
		return nil, err
	}
	return append(append(common[:len(common)-1], ','), detail[1:]...), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (r *Run) UnmarshalJSON(text []byte) error {
	if err := json.Unmarshal(text, (*commonFields)(r)); err != nil {
		return err
	}
	if r.Detail = Blank(r.Kind); r.Detail == nil {
		return fmt.Errorf("this version does not know runs of kind %.40q; use a newer navtrial", r.Kind)
	}
	return json.Unmarshal(text, r.Detail)
}

// Blank is a kind's detail with every number unknown, or nil if there is no such kind.
func Blank(kind string) Detail {
	newDetail, known := details[kind]
	if !known {
		return nil
	}
	detail := newDetail()
	clearNumbers(reflect.ValueOf(detail).Elem())
	return detail
}

func clearNumbers(v reflect.Value) {
	if v.Type() == reflect.TypeFor[Number]() {
		v.SetFloat(float64(Unknown))
	}
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		clearNumbers(v.Field(i))
	}
}

// Outcome is the verdict as a surveyor says it.
func (r *Run) Outcome() string {
	if r.Marginal {
		return r.Verdict + " (marginal)"
	}
	return r.Verdict
}

// Standing is the outcome, and whether the run was set aside.
func (r *Run) Standing() string {
	if r.SetAside != "" {
		return r.Outcome() + ", set aside"
	}
	return r.Outcome()
}

// Deciding is the requirement on the craft that the run came nearest to missing, or missed by most.
func (r *Run) Deciding() (deciding Check, found bool) {
	share := func(c Check) float64 {
		return float64(c.Margin) / (math.Abs(float64(c.Value)) + math.Abs(float64(c.Margin)))
	}
	for _, c := range r.Checks {
		if !c.Condition && (!found || share(c) < share(deciding)) {
			deciding, found = c, true
		}
	}
	return deciding, found
}

// Headline is the deciding value and its requirement, for lists.
func (r *Run) Headline() (measured, required string) {
	if c, found := r.Deciding(); found {
		return c.Name + " " + c.Measured(), c.Bounds()
	}
	if figures := r.Detail.Figures(); len(figures) > 0 {
		return figures[0].Label + " " + figures[0].Text, "–"
	}
	return "–", "–"
}

// WithUnit writes a value and its unit; degrees take no space.
func WithUnit(value, unit string) string {
	if unit == "" || value == "–" {
		return value
	}
	if unit == "°" {
		return value + unit
	}
	return value + " " + unit
}

func figure(label string, n Number, decimals int, unit string) Figure {
	return Figure{label, WithUnit(n.Text(decimals), unit)}
}

func uncertainFigure(label string, n, uncertainty Number, decimals int, unit string) Figure {
	if !n.Known() || !uncertainty.Known() {
		return figure(label, n, decimals, unit)
	}
	return Figure{label, WithUnit(n.Text(decimals)+" ± "+uncertainty.Text(decimals), unit)}
}

// Decimals is how finely the check's unit is written.
func (c Check) Decimals() int {
	switch c.Unit {
	case "km/h", "m/s", "°/s":
		return 2
	case "m":
		if c.Condition {
			return 2
		}
	case "":
		return 0
	}
	return 1
}

// Measured is the value with its uncertainty and unit.
func (c Check) Measured() string {
	uncertainty := c.Uncertainty
	if uncertainty.Rounded(c.Decimals()) == 0 {
		uncertainty = Unknown
	}
	return uncertainFigure("", c.Value, uncertainty, c.Decimals(), c.Unit).Text
}

// Bounds is the requirement in words.
func (c Check) Bounds() string {
	low, high := Number(c.Min.Rounded(2)), Number(c.Max.Rounded(2))
	switch {
	case low.Known() && high.Known():
		return WithUnit(low.String()+" to "+high.String(), c.Unit)
	case low.Known():
		return "at least " + WithUnit(low.String(), c.Unit)
	case high.Known():
		return "at most " + WithUnit(high.String(), c.Unit)
	}
	return "no limit entered"
}
