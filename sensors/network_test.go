//go:build linux

package sensors_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

func TestSentencesWithoutLineEndsKeepTheirOwnTimes(t *testing.T) {
	for _, texts := range [][]string{{"$TIROT,0.0,A*3B", "$TIROT,1.0,A*3A", "!AIVDM,1*4A", `\s:TI0001*40\$TIROT,1.0,A*3A`, `\s:TI0002*43\$TIROT,1.0,A*3A`}, {"$TIROT,0.0,A", "$TIROT,1.0,A"}, {"\xb5b\x01", "$TIROT,1.0,A*3A"}} {
		var got []string
		framer := sensors.Framer{Emit: func(line sensors.Line) { got = append(got, fmt.Sprint(line.UnixMs, string(line.Text))) }}
		for i := range texts {
			framer.Write([]byte(texts[i]), int64(100*i))
			texts[i] = fmt.Sprint(int64(100*i), texts[i])
		}
		if framer.Flush(); !slices.Equal(got, texts) {
			t.Errorf("%q, want %q", got, texts)
		}
	}
}

func TestEachSenderOfIEC450IsASourceAlsoInTheDump(t *testing.T) {
	r := connect(t, `udp = "127.0.0.1:0"`, 10)
	address := strings.TrimPrefix(await(r, r.opened), "UDP to ")
	conn, _ := net.Dial("udp", address)
	defer conn.Close()
	var dump []byte
	for _, tag := range []string{"s:TI0001,n:1*1C", "s:TI0002,n:1*1F"} {
		fmt.Fprintf(conn, "UdPbC\x00\\%s\\$TIROT,1.0,A*3A\r\n", tag)
		dump = await(r, r.lines).AppendLog(dump)
	}
	log, _ := sensors.NewLog("dump", bytes.NewReader(dump))
	var decoder nmea.Decoder
	for _, want := range []string{"wired.TI0001", "wired.TI0002"} {
		line, _ := log.Next()
		decoder.Start(line.Text, false)
		if s := decoder.Next(); s == nil || nmea.Source(line.Source, s.Sender) != want || decoder.Damaged() {
			t.Errorf("%q gives %+v", line.Text, s)
		}
	}
	plotter := connect(t, fmt.Sprintf("udp = %q", address), 0)
	await(plotter, plotter.opened) // the port is shared
}

func TestSocketCANGivesCandumpsForm(t *testing.T) {
	pair, _ := unix.Socketpair(unix.AF_UNIX, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK, 0)
	defer unix.Close(pair[1])
	sensors.PlugInBus(t, os.NewFile(uintptr(pair[0]), "can0"))
	r := connect(t, `can = "can0"`, 0)
	r.nowMs.Store(1781518500030)
	for _, identifier := range []uint32{0x123, 0xa0000004, 0x89f11323} { // a short one, a fault of the bus, a rate of turn
		unix.Write(pair[1], append(binary.NativeEndian.AppendUint32(nil, identifier), 8, 0, 0, 0, 1, 0x2b, 0xbd, 0xfb, 255, 255, 255, 255))
	}
	if line := await(r, r.lines); string(line.Text) != "(1781518500.030000) can0 09F11323#012BBDFBFFFFFFFF" {
		t.Errorf("%s", line.Text)
	}
	if n, _ := unix.Read(pair[1], make([]byte, 16)); n > 0 {
		t.Error("a frame was sent")
	}
}
