package wiring

import (
	"fmt"
	"slices"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors/nmea"
)

// An NMEA 2000 device that loses an address claim takes another address. Its NAME stays, so it keeps the sender's
// name that it was first heard under, and with that its signals.

const mostDevices = 256

// claim notes a device's NAME at an address. Devices is never changed in place, since runs keep it.
func (w *Wiring) claim(port string, s *nmea.Sentence) {
	own := result.Device{Port: port, Name: fmt.Sprintf("%016x", s.Claim), Address: s.Sender, Sender: s.Sender}
	if i := slices.IndexFunc(w.Devices, func(d result.Device) bool { return d.Port == port && d.Name == own.Name }); i >= 0 && w.Devices[i].Address == own.Address {
		return
	} else if i >= 0 {
		own.Sender = w.Devices[i].Sender
	} else if slices.ContainsFunc(w.Devices, func(d result.Device) bool { return d.Port == port && d.Sender == own.Sender }) {
		own.Sender += "-" + own.Name[len(own.Name)-6:] // the address has been another's name
	}
	devices := slices.DeleteFunc(slices.Clone(w.Devices), func(d result.Device) bool { return d.Port == port && d.Name == own.Name })
	for i, d := range devices {
		if d.Port == port && d.Address == own.Address {
			devices[i].Address = ""
		}
	}
	w.Devices = append(devices[max(0, len(devices)+1-mostDevices):], own)
}

// follow gives a message its device's name as a sender.
func (w *Wiring) follow(port string, s *nmea.Sentence) {
	if s.Claim != 0 {
		w.claim(port, s)
	}
	for _, d := range w.Devices {
		if d.Address == s.Sender && d.Port == port {
			s.Sender = d.Sender
			return
		}
	}
}

// Unheard is the signals whose source has sent nothing since a stamp.
func (w *Wiring) Unheard(sinceMs int64) (unheard []trial.Signal) {
	for i, s := range w.signals {
		if s.Source != "" && !s.Ignore && w.HeardMs[i] < sinceMs {
			unheard = append(unheard, s.Signal)
		}
	}
	return unheard
}
