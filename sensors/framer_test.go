package sensors

import (
	"bytes"
	"reflect"
	"testing"
)

func TestFramerStampsTheFirstByte(t *testing.T) {
	var got []Line
	f := Framer{Source: "rot", Emit: func(l Line) { got = append(got, l) }}
	f.Write([]byte("$TIROT,1"), 100)
	f.Write([]byte("2.0,A*08\r\n$TI"), 120)
	f.Write([]byte("ROT\rendless"), 140)
	f.Write([]byte("noise"), 2000)
	f.Flush()
	want := []Line{{100, 0, "rot", []byte("$TIROT,12.0,A*08")}, {120, 0, "rot", []byte("$TIROT")}, {140, 0, "rot", []byte("endless")}, {2000, 0, "rot", []byte("noise")}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%+v", got)
	}
}

func FuzzFramer(f *testing.F) {
	f.Add([]byte("$TIROT,12.0,A*08\r\n\x00\xff$A\n"), uint8(3))
	f.Add(bytes.Repeat([]byte("xxxxxxx$"), 1500), uint8(200))
	f.Fuzz(func(t *testing.T, data []byte, step uint8) {
		var joined []byte
		framer := Framer{Emit: func(l Line) {
			if joined = append(joined, l.Text...); len(l.Text) == 0 || len(l.Text) > maxLineBytes || bytes.ContainsAny(l.Text, "\r\n") {
				t.Fatalf("line %q", l.Text)
			}
		}}
		for at := 0; at < len(data); at += int(step) + 1 {
			framer.Write(data[at:min(len(data), at+int(step)+1)], int64(at/8))
		}
		framer.Flush()
		if want := bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r"), nil), []byte("\n"), nil); !bytes.Equal(joined, want) {
			t.Fatalf("bytes were lost or invented")
		}
	})
}
