package sensors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/simonvetter/modbus"
)

const (
	modbusPatience = 500 * time.Millisecond
	// modbusMisses in a row open the module again; a single one on RS-485 is only noise.
	modbusMisses     = 3
	pointsPerRequest = 60
)

// Modbus polls an input module, and gives each answer as a line such as "input0=512 discrete1=0". It only sends read requests.
type Modbus struct {
	Source string
	// Address is the module's over TCP. If it is empty, Port is its RTU line.
	Address string
	Port    Serial
	Unit    uint8
	Points  []ModbusPoint
	Type    string // of registers: int16, uint16, int32, float32, or the last two with -swapped for the low word first
	Every   time.Duration
}

// ModbusPoint is one value of a module.
type ModbusPoint struct {
	table   string
	address uint16
}

// ParseModbusPoint reads a name such as input0, holding12, discrete3 or coil0. Addresses count from 0.
func ParseModbusPoint(name string) (ModbusPoint, bool) {
	for _, table := range []string{"input", "holding", "discrete", "coil"} {
		if digits, is := strings.CutPrefix(strings.ToLower(name), table); is {
			address, err := strconv.ParseUint(digits, 10, 16)
			return ModbusPoint{table, uint16(address)}, err == nil
		}
	}
	return ModbusPoint{}, false
}

// String is the point's name in a line.
func (p ModbusPoint) String() string { return fmt.Sprint(p.table, p.address) }

// Name implements Source.
func (m Modbus) Name() string { return m.Source }

// Read implements Source.
func (m Modbus) Read(ctx context.Context, to Sink) error {
	client, err := m.open()
	if err != nil {
		return err
	}
	defer client.Close()
	to.Opened(fmt.Sprintf("Modbus unit %d at %s", m.Unit, m.place()), 0)
	requests, ticker := m.requests(), time.NewTicker(m.Every)
	defer ticker.Stop()
	for misses := 0; ctx.Err() == nil; {
		for _, points := range requests {
			askedMs := to.NowMs()
			text, err := m.poll(client, points)
			if misses++; err == nil {
				// The module read its inputs between the request and the answer.
				to.Line(Line{UnixMs: (askedMs + to.NowMs()) / 2, Source: m.Source, Text: text})
				misses = 0
			} else if errors.Is(err, modbus.ErrIllegalDataAddress) || errors.Is(err, modbus.ErrIllegalFunction) {
				return fmt.Errorf("the module at %s has no %s; correct read in logger.toml, counting from 0", m.place(), points)
			} else if misses >= modbusMisses {
				return fmt.Errorf("unit %d at %s does not answer; check the cable, and the unit, baud rate and parity in logger.toml", m.Unit, m.place())
			}
		}
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
	}
	return nil
}

func (m Modbus) place() string { return cmp.Or(m.Address, m.Port.Device) }

func (m Modbus) open() (*modbus.ModbusClient, error) {
	config := &modbus.ClientConfiguration{URL: "tcp://" + m.Address, Timeout: modbusPatience, Logger: log.New(io.Discard, "", 0)}
	if m.Address == "" {
		config.URL, config.Speed, config.StopBits = "rtu://"+m.Port.Device, uint(m.Port.Baud), uint(cmp.Or(m.Port.StopBits, 1))
		config.Parity = map[string]uint{"even": modbus.PARITY_EVEN, "odd": modbus.PARITY_ODD}[m.Port.Parity]
	}
	client, err := modbus.NewClient(config)
	if err == nil {
		err = client.Open()
	}
	switch {
	case err == nil:
		return client, client.SetUnitId(m.Unit)
	case m.Address == "":
		return nil, explainOpenError(m.Port.Device, err)
	}
	return nil, unanswered(m.Address)
}

// words is how many addresses a point takes.
func (m Modbus) words(p ModbusPoint) int {
	if strings.Contains(m.Type, "32") && (p.table == "input" || p.table == "holding") {
		return 2
	}
	return 1
}

// requests groups neighbouring points.
func (m Modbus) requests() (requests [][]ModbusPoint) {
	points := slices.SortedFunc(slices.Values(m.Points), func(a, b ModbusPoint) int {
		return cmp.Or(cmp.Compare(b.table, a.table), cmp.Compare(a.address, b.address))
	})
	for i, p := range points {
		if i == 0 || p.table != points[i-1].table || int(p.address) != int(points[i-1].address)+m.words(p) || len(requests[len(requests)-1]) == pointsPerRequest {
			requests = append(requests, nil)
		}
		requests[len(requests)-1] = append(requests[len(requests)-1], p)
	}
	return requests
}

func (m Modbus) poll(client *modbus.ModbusClient, points []ModbusPoint) (text []byte, err error) {
	var bits []bool
	var registers []uint16
	first, words := points[0], m.words(points[0])
	switch count := uint16(len(points) * words); first.table {
	case "discrete":
		bits, err = client.ReadDiscreteInputs(first.address, count)
	case "coil":
		bits, err = client.ReadCoils(first.address, count)
	case "input":
		registers, err = client.ReadRegisters(first.address, count, modbus.INPUT_REGISTER)
	default:
		registers, err = client.ReadRegisters(first.address, count, modbus.HOLDING_REGISTER)
	}
	if err != nil {
		return nil, err
	}
	for i, p := range points {
		if bits != nil {
			text = fmt.Appendf(text, "%s=%d ", p, map[bool]int{true: 1}[bits[i]])
		} else {
			text = fmt.Appendf(text, "%s=%v ", p, m.value(registers[i*words:][:words]))
		}
	}
	return text[:len(text)-1], nil
}

func (m Modbus) value(words []uint16) any {
	kind, swapped := strings.CutSuffix(m.Type, "-swapped")
	high, low := words[0], words[len(words)-1]
	if swapped {
		high, low = low, high
	}
	switch whole := uint32(high)<<16 | uint32(low); kind {
	case "uint16":
		return high
	case "int32":
		return int32(whole)
	case "float32":
		return math.Float32frombits(whole)
	}
	return int16(high)
}
