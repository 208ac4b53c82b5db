package configs

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"navtrial/internal/files/settings"
	"navtrial/sensors"
)

const maxModbusPoints = 128

type sourceEntry struct {
	Name   string `toml:"name" need:"yes"`
	Device string `toml:"device"`
	TCP    string `toml:"tcp"`
	UDP    string `toml:"udp"`
	CAN    string `toml:"can"`

	Baud     string `toml:"baud"`
	DataBits int    `toml:"data_bits" range:"7 8"`
	Parity   string `toml:"parity" choices:"none even odd mark space"`
	StopBits int    `toml:"stop_bits" range:"1 2"`
	Contacts bool   `toml:"contacts"`

	ModbusUnit   *int     `toml:"modbus_unit" range:"0 255"`
	Read         []string `toml:"read"`
	RegisterType string   `toml:"register_type" choices:"int16 uint16 int32 int32-swapped float32 float32-swapped" default:"int16"`
	PollHz       float64  `toml:"poll_hz" range:"1 100" default:"10"`
}

// checkSources makes the sources of some entries, which must not clash with each other or with earlier ones.
func checkSources(d *settings.Document, folder string, entries []sourceEntry, earlier []sensors.Source) []sensors.Source {
	all := slices.Clone(earlier)
	for i, entry := range entries {
		key := fmt.Sprintf("source[%d]", i)
		switch {
		case len(all) >= maxSources:
			d.Problemf(key+".name", "= %q is one source too many; at most %d are allowed", entry.Name, maxSources)
			return nil
		case !sensors.ValidSourceName(entry.Name):
			d.Problemf(key+".name", "= %q cannot stand in a log; use 1 to 32 letters, digits, '-', '_' or '.'", entry.Name)
		case entry.Name == sensors.CrewSource || entry.Name == sensors.NoteSource || slices.ContainsFunc(all, func(s sensors.Source) bool { return s.Name() == entry.Name }):
			d.Problemf(key+".name", "= %q is taken; give each source its own name, or remove the block if it is there twice", entry.Name)
		}
		if entry.Device != "" {
			entry.Device = within(folder, entry.Device)
		}
		source := entry.source(d, key)
		for _, other := range all {
			if why := clash(source, other); why != "" {
				d.Problemf(key+".device", "= %q is read by another source, %s; %s", entries[i].Device, other.Name(), why)
			}
		}
		all = append(all, source)
	}
	return all[len(earlier):]
}

// PortOf is the serial port that a source opens. Its Device is empty if there is none.
func PortOf(source sensors.Source) sensors.Serial {
	if module, is := source.(sensors.Modbus); is {
		return module.Port
	}
	port, _ := source.(sensors.Serial)
	return port
}

// clash says why two sources cannot both be read, or is empty. Only Modbus units share a port.
func clash(one, other sensors.Source) string {
	a, aIsUnit := one.(sensors.Modbus)
	b, bIsUnit := other.(sensors.Modbus)
	switch {
	case PortOf(one).Device == "" || PortOf(one).Resolved() != PortOf(other).Resolved():
	case !aIsUnit || !bIsUnit:
		return "one source takes every sentence on a port"
	case a.Port.Baud != b.Port.Baud || cmp.Or(a.Port.Parity, "none") != cmp.Or(b.Port.Parity, "none") || cmp.Or(a.Port.StopBits, 1) != cmp.Or(b.Port.StopBits, 1):
		return "the units on one line need the same baud rate, parity and stop bits"
	}
	return ""
}

func (e sourceEntry) source(d *settings.Document, key string) sensors.Source {
	if places := slices.DeleteFunc([]string{e.Device, e.TCP, e.UDP, e.CAN}, func(place string) bool { return place == "" }); len(places) == 0 {
		d.Missingf(key+".device", "enter a serial port, or else tcp, udp or can")
	} else if len(places) > 1 {
		d.Problemf(key+".name", "= %q has more than one of device, tcp, udp and can; give each its own [[source]]", e.Name)
	}
	isModbus := e.ModbusUnit != nil
	refuse := func(unless bool, cure string, names ...string) {
		for _, name := range names {
			if !unless && d.Has(key+"."+name) {
				d.Problemf(key+"."+name, "has no effect here; %s", cure)
			}
		}
	}
	refuse(e.Device != "", "it is for a serial device", "baud", "data_bits", "parity", "stop_bits", "contacts")
	refuse(isModbus, "add modbus_unit", "read", "register_type", "poll_hz")
	refuse(!isModbus, "remove it or modbus_unit", "udp", "can", "contacts", "data_bits")
	if e.TCP != "" {
		checkAddress(d, key+".tcp", e.TCP, "192.168.1.20:10110")
	}
	switch {
	case isModbus:
		return e.modbus(d, key)
	case e.CAN != "":
		if !sensors.ValidSourceName(e.CAN) {
			d.Problemf(key+".can", "= %.40q is no interface's name; write one such as can0", e.CAN)
		}
		return sensors.CAN{Source: e.Name, Interface: e.CAN}
	case e.TCP != "":
		return sensors.TCP{Source: e.Name, Address: e.TCP}
	case e.UDP != "":
		if _, err := strconv.Atoi(e.UDP); err == nil {
			e.UDP = ":" + e.UDP
		}
		checkAddress(d, key+".udp", e.UDP, ":10110")
		return sensors.UDP{Source: e.Name, Address: e.UDP}
	}
	return e.serial(d, key, "4800")
}

func (e sourceEntry) serial(d *settings.Document, key, usualBaud string) sensors.Serial {
	baud, _ := strconv.Atoi(cmp.Or(e.Baud, usualBaud))
	if (baud < 50 || baud > 4_000_000) && !strings.EqualFold(e.Baud, "auto") {
		d.Problemf(key+".baud", `= %.40s is no baud rate; enter one from 50 to 4000000, such as 4800, or "auto"`, e.Baud)
	}
	return sensors.Serial{Source: e.Name, Device: e.Device, Baud: baud, Contacts: e.Contacts,
		Framing: sensors.Framing{DataBits: e.DataBits, StopBits: e.StopBits, Parity: e.Parity}}
}

func (e sourceEntry) modbus(d *settings.Document, key string) sensors.Modbus {
	m := sensors.Modbus{Source: e.Name, Address: e.TCP, Port: e.serial(d, key, "9600"), Unit: uint8(*e.ModbusUnit), Type: e.RegisterType,
		Every: time.Duration(float64(time.Second) / max(1, e.PollHz))}
	if strings.EqualFold(e.Baud, "auto") {
		d.Problemf(key+".baud", "cannot be found for a Modbus module, which is silent until asked; enter the module's own")
	}
	if e.Parity == "mark" || e.Parity == "space" {
		d.Problemf(key+".parity", "= %q is not Modbus; enter none, even or odd", e.Parity)
	}
	if len(e.Read) == 0 || len(e.Read) > maxModbusPoints {
		d.Problemf(key+".read", `must name 1 to %d values; write such as ["input0", "discrete0"]`, maxModbusPoints)
	}
	for _, name := range e.Read {
		point, ok := sensors.ParseModbusPoint(name)
		if m.Points = append(m.Points, point); !ok {
			d.Problemf(key+".read", "has %.40q; write input, holding, discrete or coil, and then the address from 0, such as input0", name)
		}
	}
	return m
}
