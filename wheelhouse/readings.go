package wheelhouse

import (
	"bufio"
	"net/http"
	"strings"

	"navtrial/internal/files/stopwatch"
	"navtrial/internal/files/textfile"
	"navtrial/internal/model/crew"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
)

// typedReadings is one run as it is typed on the page, or runs that a command has read.
type typedReadings struct {
	Kind, Side, At, By string
	Upstream           bool
	Values             map[string]string
	Marks              string // a stop's table
	Runs               []crew.Readings
}

func (typed typedReadings) read() (r crew.Readings, err error) {
	sheet, err := crew.SheetOf(typed.Kind)
	if err != nil {
		return r, err
	}
	r = crew.Readings{Kind: typed.Kind, By: strings.TrimSpace(typed.By), Upstream: typed.Upstream, Values: map[string]float64{}}
	if r.At, err = stopwatch.Time(typed.At); err != nil {
		return r, words.Error("time-wrong", "cause", err)
	}
	if r.Side, err = stopwatch.Side(typed.Side); err != nil && sheet.HasSide {
		return r, words.Error("side-wrong", "cause", err)
	}
	if strings.TrimSpace(typed.Marks) != "" {
		if r.Marks, err = stopwatch.BankMarks("the table", bufio.NewReaderSize(strings.NewReader(typed.Marks), textfile.HeadBytes), ""); err != nil {
			return r, err
		}
	}
	for _, reading := range sheet.Readings {
		if text := strings.TrimSpace(typed.Values[reading.Name]); text != "" {
			if r.Values[reading.Name], err = stopwatch.Value(reading, text); err != nil {
				return r, words.Error("reading-refused", "label", reading.Label, "cause", err)
			}
		}
	}
	return r, crew.Action{Do: crew.ByHand, Readings: &r}.Check()
}

func (s *server) enterReadings(r *http.Request) (result.List, error) {
	var typed typedReadings
	if err := decode(r, &typed); err != nil {
		return result.List{}, err
	}
	if len(typed.Runs) == 0 {
		readings, err := typed.read()
		if err != nil {
			return result.List{}, err
		}
		typed.Runs = []crew.Readings{readings}
	}
	runs, err := s.recorder.EnterByHand(r.Context(), typed.Runs)
	return result.List{Runs: runs}, err
}

type shownSheet struct {
	crew.Sheet
	Title string `json:"title"`
}

func (s *server) sheets(r *http.Request) ([]shownSheet, error) {
	language := s.language(r)
	shown := make([]shownSheet, len(crew.Sheets))
	for i, sheet := range crew.Sheets {
		sheet.Readings = words.Each(sheet.Readings, func(own crew.Reading) crew.Reading {
			own.Label = language.Label(own.Label)
			return own
		})
		shown[i] = shownSheet{sheet, language.Kind(sheet.Kind)}
	}
	return shown, nil
}
