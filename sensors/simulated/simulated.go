// Package simulated gives the simulated vessel's sentences as lines, and as sources for a recorder.
package simulated

import (
	"context"
	"sync"
	"sync/atomic"

	"navtrial/internal/model/finding"
	"navtrial/internal/simulate"
	"navtrial/internal/words"
	"navtrial/sensors"
)

// Record sails a scenario and stamps each sentence as the recording PC would.
func Record(s simulate.Scenario, emit func(sensors.Line)) []simulate.Truth {
	return simulate.Sail(s, func(sentence simulate.Sentence) bool {
		emit(sensors.Line{UnixMs: s.StampMs(sentence.AtS), Source: sentence.Source, Text: []byte(sentence.Text)})
		return true
	})
}

// Ports sends a scenario's sentences, as bytes, through sources inside this process. Its clock is the
// simulation's, so that it can run at any speed.
type Ports struct {
	scenario simulate.Scenario
	nowMs    atomic.Int64
	opened   sync.WaitGroup

	mu      sync.Mutex
	framers map[string]*sensors.Framer
}

// NewPorts makes the ports; nothing is sent before Sail.
func NewPorts(s simulate.Scenario) *Ports {
	p := &Ports{scenario: s, framers: map[string]*sensors.Framer{}}
	p.nowMs.Store(s.StampMs(0))
	p.opened.Add(len(simulate.Sources))
	return p
}

// NowMs is the simulated PC's clock.
func (p *Ports) NowMs() int64 { return p.nowMs.Load() }

// Sources is one source for each simulated instrument.
func (p *Ports) Sources() (sources []sensors.Source) {
	for _, name := range simulate.Sources {
		sources = append(sources, port{p, name, sync.OnceFunc(p.opened.Done)})
	}
	return sources
}

// Sail sends the scenario once every source is open. pace is called before each sentence with its time,
// and ends the voyage by returning false.
func (p *Ports) Sail(pace func(atS float64) bool) []simulate.Truth {
	p.opened.Wait()
	return simulate.Sail(p.scenario, func(s simulate.Sentence) bool {
		if !pace(s.AtS) {
			return false
		}
		p.nowMs.Store(p.scenario.StampMs(s.AtS))
		p.mu.Lock()
		defer p.mu.Unlock()
		if framer := p.framers[s.Source]; framer != nil {
			framer.Write([]byte(s.Text+"\r\n"), p.NowMs())
		} else if first := p.framers[simulate.Sources[0]]; first != nil && s.Source == sensors.CrewSource {
			first.Emit(sensors.Line{UnixMs: p.NowMs(), Source: s.Source, Text: []byte(s.Text)})
		}
		return true
	})
}

type port struct {
	*Ports
	name   string
	isOpen func()
}

func (p port) Name() string { return p.name }

func (p port) Read(ctx context.Context, to sensors.Sink) error {
	simulator := finding.Phrase("opened-simulator")
	if to.Described != nil {
		to.Described(simulator)
	}
	to.Opened(words.Record.Text(simulator), 0)
	p.mu.Lock()
	p.framers[p.name] = &sensors.Framer{Source: p.name, Emit: to.Line}
	p.mu.Unlock()
	p.isOpen()
	<-ctx.Done()
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.framers, p.name)
	return nil
}
