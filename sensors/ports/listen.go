package ports

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

const (
	// listenFor hears an instrument that speaks once a second twice.
	listenFor = 2500 * time.Millisecond
	// searchFor lets every usual baud rate be tried.
	searchFor = 25 * time.Second
)

// Heard is what was on a port.
type Heard struct {
	Device  string
	Baud    int    // 0 if nothing made sense
	Name    string // for its source
	Summary string
}

var sourceNames = []struct {
	name       string
	formatters []string
}{
	{"gnss", []string{"RMC", "GGA", "GLL", "GNS"}}, {"rot", []string{"ROT"}}, {"rudder", []string{"RSA", "ROR"}},
	{"engine", []string{"RPM", "ETL", "PRC", "TRC", "TRD"}}, {"compass", []string{"HDT", "THS", "HDG"}},
	{"log", []string{"VBW", "VHW"}}, {"depth", []string{"DPT", "DBT"}}, {"wind", []string{"MWV"}},
}

// Listen hears a port at the usual baud rates, unless it is busy.
func Listen(ctx context.Context, device string) Heard {
	heard := Heard{Device: device}
	if who := holder(device); who != "" {
		heard.Summary = "busy: " + who + " has it open, so it was left alone"
		return heard
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	end := time.AfterFunc(listenFor, stop)
	defer end.Stop()
	var decoder nmea.Decoder
	var foundAt time.Time
	counts, sample, anything := map[string]int{}, "", false
	err := sensors.Serial{Device: device}.Read(ctx, sensors.Sink{NowMs: sensors.MonotonicClock(),
		Opened: func(_ string, bytesPerS int) {
			if heard.Baud = bytesPerS * 10; heard.Baud > 0 {
				end.Reset(listenFor)
				foundAt = time.Now()
			}
		},
		Line: func(line sensors.Line) {
			if !anything && heard.Baud == 0 {
				end.Reset(searchFor)
			}
			if anything = true; heard.Baud == 0 {
				return
			}
			_, sentence, _ := strings.Cut(string(line.Text), "$")
			if decoder.Start(line.Text, false); decoder.Next() != nil && len(sentence) > 5 {
				counts[sentence[2:5]]++
			} else {
				sample = string(line.Text)
			}
		}})
	switch {
	case err != nil:
		return Heard{Device: device, Summary: err.Error()}
	case !anything:
		heard.Summary = "silent; check the power and the wires. A Modbus module, contacts and some telegraphs are silent too"
	case heard.Baud == 0:
		heard.Summary = "bytes arrive, but make no sense at any usual baud rate; swap the two signal wires, or check the parity"
	case len(counts) == 0:
		heard.Name, heard.Summary = "plc", fmt.Sprintf("%d baud: text such as %+.60q, which needs a [[signal]], or instruments.no_checksum", heard.Baud, sample)
	default:
		heard.describe(counts, time.Since(foundAt))
	}
	return heard
}

func (h *Heard) describe(counts map[string]int, over time.Duration) {
	var sentences []string
	for _, formatter := range slices.Sorted(maps.Keys(counts)) {
		sentences = append(sentences, fmt.Sprintf("%s %.0f Hz", strings.ToValidUTF8(formatter, "?"), max(1, float64(counts[formatter])/over.Seconds())))
	}
	var kinds []string
	for _, own := range sourceNames {
		if slices.ContainsFunc(own.formatters, func(formatter string) bool { return counts[formatter] > 0 }) {
			kinds = append(kinds, own.name)
		}
	}
	if h.Name = append(kinds, "nmea")[0]; len(kinds) > 2 {
		h.Name = "multiplexer"
	}
	h.Summary = fmt.Sprintf("%d baud: %s", h.Baud, strings.Join(sentences, ", "))
}
