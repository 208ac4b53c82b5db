//go:build linux

package sensors_test

import (
	"fmt"
	"math"
	"net"
	"strconv"
	"strings"
	"testing"

	"go.bug.st/serial"

	"navtrial/configs"
	"navtrial/internal/model/result"
	"navtrial/internal/simulate"
	"navtrial/recorder/logbook"
	"navtrial/sensors"
	"navtrial/sensors/simulated"
)

// carrier takes a simulated sentence over some wiring, and gives the lines that come of it.
type carrier func(sensors.Line) []sensors.Line

func over(r *rig, send func(string)) carrier {
	return func(line sensors.Line) []sensors.Line {
		r.nowMs.Store(line.UnixMs)
		send(string(line.Text))
		return []sensors.Line{await(r, r.lines)}
	}
}

func field(line sensors.Line, n int) float64 {
	value, _ := strconv.ParseFloat(strings.Split(string(line.Text), ",")[n], 64)
	return value
}

// gearbox makes contacts of the shaft's speed. Like a real one, it engages astern a little before the shaft moves.
type gearbox struct{ turnedMs int64 }

func (g *gearbox) contacts(shaft sensors.Line) (ahead, astern bool) {
	const clutchS = 0.4
	rpm := field(shaft, 3)
	if rpm != 0 {
		g.turnedMs = shaft.UnixMs
	}
	return rpm > 13, rpm < 0 || float64(shaft.UnixMs-g.turnedMs)/1000 >= simulate.Standard().Craft.ShaftPauseS-clutchS
}

func signal(channel, field string, zero, scale float64) string {
	return fmt.Sprintf("[[signal]]\nchannel = %q\nfield = %q\nzero = %v\nscale = %v\n", channel, field, zero, scale)
}

var wirings = map[string]func(*testing.T) (signals string, _ carrier){
	"serial": func(t *testing.T) (string, carrier) {
		terminal, err := simulate.OpenTerminal()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(terminal.Close)
		r := connect(t, fmt.Sprintf("device = %q\nbaud = \"auto\"\nstop_bits = 2", terminal.Device), 0)
		await(r, r.opened)
		return "", over(r, func(text string) { terminal.Send(text + "\r\n") })
	},
	"tcp": func(t *testing.T) (string, carrier) {
		multiplexer := listen(t)
		r := connect(t, fmt.Sprintf("tcp = %q", multiplexer.Addr()), 0)
		conn, _ := multiplexer.Accept()
		t.Cleanup(func() { conn.Close() })
		return "", over(r, func(text string) { conn.Write([]byte(text + "\r\n")) })
	},
	"udp, split and without line ends": func(t *testing.T) (string, carrier) {
		r := connect(t, `udp = "127.0.0.1:0"`, 0)
		conn, err := net.Dial("udp", strings.TrimPrefix(await(r, r.opened), "UDP to "))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		return "", over(r, func(text string) { conn.Write([]byte(text[:9])); conn.Write([]byte(text[9:])) })
	},
	"modbus": func(t *testing.T) (string, carrier) {
		var gear gearbox
		m, address := serveModule(t)
		m.inputs, m.registers = [4]bool{true, false, true, false}, [4]uint16{0, 5000, 3000}
		r := connect(t, fmt.Sprintf("tcp = %q\nmodbus_unit = 1\nread = [\"input0\", \"input1\", \"input2\", \"discrete1\", \"discrete2\", \"discrete3\"]", address), 0)
		signals := signal("rate_of_turn_deg_min", "input0", 0, 0.05) + signal("rudder_deg", "input1", 5000, -0.0125) + signal("engine_rpm", "input2", 0, 0.5) +
			signal("order_astern", "discrete1", 0, 1) + signal("gear_ahead", "discrete2", 0, 1) + signal("gear_astern", "discrete3", 0, 1)
		return signals, func(line sensors.Line) []sensors.Line {
			m.Lock()
			formatter := string(line.Text[3:6])
			switch formatter {
			case "ROT":
				m.registers[0] = uint16(int16(math.Round(field(line, 1) * 20))) // mV
			case "RSA":
				m.registers[1] = uint16(5000 - field(line, 1)*80)
			case "RPM": // the engine idles while the gearbox changes over
				rpm := field(line, 3)
				m.registers[2] = uint16(max(900, 12*math.Abs(rpm)))
				m.inputs[2], m.inputs[3] = gear.contacts(line)
			case "ETL":
				m.inputs[1] = field(line, 3) > 10
			}
			m.Unlock()
			if line.Source == "gnss" || line.Source == "compass" {
				return []sensors.Line{line}
			} else if formatter != "ROT" {
				return nil
			}
			r.nowMs.Store(line.UnixMs)
			await(r, r.lines) // these two were asked for earlier
			await(r, r.lines)
			return []sensors.Line{await(r, r.lines), await(r, r.lines)}
		}
	},
	"contacts": func(t *testing.T) (string, carrier) {
		var gear gearbox
		port := plugIn(t)
		bits := serial.ModemStatusBits{DSR: true}
		r := connect(t, "device = \"contacts\"\ncontacts = true", 16)
		return signal("order_astern", "cts", 0, 1) + signal("gear_ahead", "dsr", 0, 1) + signal("gear_astern", "dcd", 0, 1), func(line sensors.Line) (lines []sensors.Line) {
			switch string(line.Text[3:6]) {
			case "RPM":
				bits.DSR, bits.DCD = gear.contacts(line)
			case "ETL":
				bits.CTS = field(line, 3) > 10
			default:
				lines = append(lines, line)
			}
			now := bits
			r.nowMs.Store(line.UnixMs)
			port.bits.Store(&now)
			for port.deliver(""); len(r.lines) > 0; {
				if own := <-r.lines; own.UnixMs > 1 {
					lines = append(lines, own)
				}
			}
			return lines
		}
	},
}

func TestOneTrialGivesTheSameVerdictsOverEachWiring(t *testing.T) {
	scenario := simulate.Standard(simulate.Steady(20), simulate.Evasive(-20), simulate.Settle, simulate.Stop)
	scenario.Instruments.Telegraph = "etl"
	for name, wire := range wirings {
		t.Run(name, func(t *testing.T) {
			signals, carry := wire(t)
			file, err := configs.CheckTrial("trial.toml", scenario.TrialFile()+signals)
			if err != nil {
				t.Fatal(err)
			}
			file.Trial.Instruments.ControlDelayS = new(float64) // this vessel's drive answers at once
			finder := logbook.NewFinder(file, false)
			truths := simulated.Record(scenario, func(sentence sensors.Line) {
				for _, line := range carry(sentence) {
					finder.Take(line)
				}
			})
			if finder.Close(); len(finder.Entries) != 2 {
				t.Fatalf("%d runs; %s", len(finder.Entries), finder.Inventory())
			}
			swerve, stop := finder.Entries[0].Run(), finder.Entries[1].Run()
			t4Off := float64(swerve.Detail.(*result.Evasive).T4S) - truths[0].Values["t4_s"]
			distanceOff := float64(stop.Detail.(*result.Stopping).SMeasuredM) - truths[1].Values["D.s_m"]
			reversalOff := float64(stop.Detail.(*result.Stopping).ReversalTimeS) - truths[1].Values["C.t_s"]
			t.Logf("off by: t4 %.2f s, distance %.2f m, reversal %.2f s", t4Off, distanceOff, reversalOff)
			if swerve.Verdict != result.Pass || stop.Verdict != result.Pass || !(math.Abs(t4Off) <= 0.3 && math.Abs(distanceOff) <= 2 && math.Abs(reversalOff) <= 0.5) {
				t.Errorf("%s %q; %s %q %q", swerve.Verdict, swerve.Reasons, stop.Verdict, stop.Reasons, stop.Notes)
			}
		})
	}
}
