package nmea

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func summed(body string) string {
	var sum byte
	for _, c := range []byte(body) {
		sum ^= c
	}
	return fmt.Sprintf("$%s*%02X", body, sum)
}

func readings(line string, noChecksum bool) (text string, damaged bool) {
	var d Decoder
	var found []string
	d.Start([]byte(line), noChecksum)
	for s := d.Next(); s != nil; s = d.Next() {
		for _, r := range s.Readings {
			name := r.Channel.String()
			if r.Number != 0 {
				name += fmt.Sprint("#", r.Number)
			}
			found = append(found, fmt.Sprintf("%s=%g", name, math.Round(r.Value*1000)/1000))
		}
		if s.Artificial {
			found = append(found, "artificial")
		}
	}
	return strings.Join(found, " "), d.Damaged()
}

const position = "latitude_deg=51.835 longitude_deg=5.87"

var sentences = map[string]string{
	"TIROT,-12.4,A":                  "rate_of_turn_deg_min=-12.4",
	"TIROT,-0003.0,A":                "rate_of_turn_deg_min=-3",
	"TIROT,,A":                       "",
	"TIROT,5.0,V":                    "",
	"TIROT,NaN,A":                    "",
	"TIROT,Inf,A":                    "",
	"TIROT,1e3,A":                    "",
	"IIRSA,20.1,A,-19.8,A":           "rudder_deg=20.1 rudder_deg#1=-19.8",
	"IIRSA,20.1,V,,V":                "",
	"AGROR,-45,A,,V,B":               "rudder_order_deg=-45",
	"HEHDT,287.0,T":                  "heading_deg=287",
	"HEHDT,999,T":                    "",
	"HEHDT,,T":                       "",
	"HETHS,360.0,A":                  "heading_deg=0",
	"HETHS,12.0,V":                   "",
	"HCHDG,2.0,4.0,W,1.0,E":          "heading_deg=359",
	"HCHDG,2.0,,,,":                  "magnetic_heading_deg=2",
	"GPVTG,87.0,T,,M,,N,13.0,K":      "ground_speed_mps=3.611 course_deg=87",
	"GPVTG,87.0,T,,M,7.0,N,13.0,K,N": "",
	"GPVTG,87.0,85.0,7.0,13.0":       "ground_speed_mps=3.601 course_deg=87",
	"GPGGA,101500,5150.1000,N,00552.2000,E,2,,,,,,,":                   position,
	"GPGGA,101500,5150.1000,N,00552.2000,E,0,,,,,,,":                   "",
	"GPGGA,101500,5150.1000,N,00552.2000,E,8,,,,,,,":                   position + " artificial",
	"GPGGA,101500,5150.1000,N,,,1,,,,,,,":                              "",
	"GPGLL,5150.1000,S,00552.2000,W,130711,A,D":                        "latitude_deg=-51.835 longitude_deg=-5.87",
	"GNGNS,101500.00,5150.1000,N,00552.2000,E,NA,12,0.8,21.4,46.9,,,V": position,
	"GNGNS,101500.00,5150.1000,N,00552.2000,E,NN,0,,,,,":               "",
	"GNRMC,101500.00,A,5150.1000,N,00552.2000,E,7.0,87.0,150626,,,A,V": position + " ground_speed_mps=3.601 course_deg=87",
	"GPRMC,101500,A,5150.1000,N,00552.2000,E,7.0,87.0,150626,,":        position + " ground_speed_mps=3.601 course_deg=87",
	"GPRMC,101500,A,5150.1000,N,00552.2000,E,0.0,,150626,,,E":          position + " ground_speed_mps=0 artificial",
	"GPRMC,235950.000,V,,,,,0.00,0.00,050180,,,N":                      "",
	"PGRMC,A,218.8,100,,,,,,A,3,1,1,4,30":                              "",
	"ERRPM,S,1,-250.4,,A":                                              "shaft_rpm#1=-250.4",
	"ERRPM,E,0,1600,-40,A":                                             "engine_rpm=1600 pitch_percent=-40",
	"ERRPM,S,0,250,,V":                                                 "",
	"ERETL,,O,14,30,B,0":                                               "engine_order=-0.8",
	"ERETL,101500,O,00,30,B,2":                                         "engine_order#2=0",
	"ERETL,,A,14,30,B,0":                                               "",
	"ERETL,,O,07,30,B,0":                                               "",
	"RCPRC,78.1,A,,V,,V,B,1":                                           "engine_order#1=0.781",
	"RCPRC,-50,A,60,R,,V,2":                                            "engine_order#2=-0.5",
	"VDVBW,-2.0,0.1,A,,,V":                                             "water_speed_mps=-1.029",
	"VDVBW,,,A,,,A":                                                    "",
	"VWVHW,287.0,T,,M,,N,13.0,K":                                       "water_speed_mps=3.611",
	"SDDPT,3.4,0.6":                                                    "depth_m=3.4 depth_offset_m=0.6",
	"SDDPT,3.0,-1.-6,":                                                 "depth_m=3",
	"SDDPT,,-0.0,0200":                                                 "",
	"SDDBT,11.2,f,,M,,F":                                               "depth_m=3.414",
}

func TestSentences(t *testing.T) {
	for body, want := range sentences {
		if got, damaged := readings(summed(body), false); got != want || damaged {
			t.Errorf("%s: %q (damaged %v), want %q", body, got, damaged, want)
		}
	}
}

func TestDamagedLines(t *testing.T) {
	const whole, rate = "$TIROT,12.0,A*08", "rate_of_turn_deg_min=12"
	for line, want := range map[string]string{
		"$GPVTG,87.0,T,,M,1":            "",
		"$TIROT,13.0,A*08":              "",
		"$TIROT,12.0,A*0":               "",
		"$TIROT,1\x002.0,A*08":          "",
		"\x00\xff" + whole:              rate,
		"\xb5\x62\x01\x07$\x00" + whole: rate,
		"$GPVTG,87.0,T" + whole:         rate,
		whole + "\xb5\x62" + whole:      rate + " " + rate,
	} {
		if got, damaged := readings(line, false); got != want || !damaged {
			t.Errorf("%q: %q (damaged %v), want %q and damaged", line, got, damaged, want)
		}
	}
	if got, damaged := readings("$TIROT,12.0,A", true); got != rate || damaged {
		t.Errorf("with no checksum allowed: %q, damaged %v", got, damaged)
	}
	if got, _ := readings("$TIROT,13.0,A*08", true); got != "" {
		t.Errorf("a wrong checksum was accepted: %q", got)
	}
}

func TestCalendarDoesNotJumpAtMidnight(t *testing.T) {
	var d Decoder
	var c Calendar
	for _, step := range [][2]string{
		{"GPZDA,235959.00,05,12,2018,,", "2018-12-05T23:59:59Z"},
		{"GPZDA,000000.00,05,12,2018,,", "2018-12-06T00:00:00Z"},
		{"GPGGA,235959.00,5150.1,N,00552.2,E,1,,,,,,,", "2018-12-05T23:59:59Z"},
		{"GPGGA,000001.00,5150.1,N,00552.2,E,1,,,,,,,", "2018-12-06T00:00:01Z"},
	} {
		d.Start([]byte(summed(step[0])), false)
		if got := time.Unix(int64(c.UTC(d.Next())), 0).UTC().Format(time.RFC3339); got != step[1] {
			t.Errorf("%s: %s, want %s", step[0], got, step[1])
		}
	}
}

func TestOneWrongByteNeverGivesAWrongValue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line := []byte(summed(fmt.Sprintf("TIROT,%.1f,A", rapid.Float64Range(-300, 300).Draw(t, "rate"))))
		want, _ := readings(string(line), false)
		line[rapid.IntRange(0, len(line)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		if got, _ := readings(string(line), false); got != "" && got != want {
			t.Fatalf("%q gives %s", line, got)
		}
	})
}

func TestDecodingDoesNotAllocate(t *testing.T) {
	d := new(Decoder)
	for body := range sentences {
		line := []byte(summed(body))
		if allocations := testing.AllocsPerRun(10, func() { d.Start(line, false); d.Next() }); allocations != 0 {
			t.Errorf("%s allocates %v times", body, allocations)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	d, line := new(Decoder), []byte(summed("GNRMC,101500.00,A,5150.100000,N,00552.200000,E,7.012,87.0,150626,,,A,V"))
	b.ReportAllocs()
	for b.Loop() {
		d.Start(line, false)
		d.Next()
	}
}

func FuzzDecoder(f *testing.F) {
	for body := range sentences {
		f.Add(body)
	}
	f.Fuzz(func(t *testing.T, body string) {
		var d Decoder
		for _, line := range []string{body, summed(body)} {
			d.Start([]byte(line), true)
			for s := d.Next(); s != nil; s = d.Next() {
				for _, r := range s.Readings {
					if math.IsNaN(r.Value) || math.IsInf(r.Value, 0) || r.Channel.String() == "" {
						t.Fatalf("%q gives %+v", line, r)
					}
				}
			}
		}
	})
}
