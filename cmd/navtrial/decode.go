package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"navtrial/internal/model/result"
	"navtrial/internal/model/trial"
	"navtrial/sensors"
	"navtrial/sensors/nmea"
)

func decodeCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "decode LOG", Short: "Print one JSON line for each reading in a log", Args: cobra.ExactArgs(1)}
	noChecksum := cmd.Flags().Bool("no-checksum", false, "accept sentences that have no checksum")
	cmd.RunE = does(func(_ *cobra.Command, names []string) error {
		return withLogs(names, new(trial.Trial), false, func(logs []*sensors.Log) error { return decode(logs[0], *noChecksum) })
	})
	return cmd
}

func decode(log *sensors.Log, noChecksum bool) error {
	out := bufio.NewWriterSize(os.Stdout, 1<<16)
	defer out.Flush()
	var decoder nmea.Decoder
	calendars, buses, unread, damaged := map[string]*nmea.Calendar{}, map[string]*nmea.BusClock{}, map[string]int{}, 0
	for {
		line, err := log.Next()
		if err == io.EOF {
			if damaged > 0 {
				tell("Damaged lines: %d.", damaged)
			}
			tellUnread(unread)
			return out.Flush()
		} else if err != nil {
			return err
		}
		if calendars[line.Source] == nil {
			calendars[line.Source], buses[line.Source] = new(nmea.Calendar), new(nmea.BusClock)
		}
		decoder.Start(line.Text, noChecksum)
		for s := decoder.Next(); s != nil; s = decoder.Next() {
			if s.OfBus {
				buses[line.Source].Tag(s, line.UnixMs)
			}
			if s.Unread && (len(unread) < mostUnread || unread[string(decoder.Kind())] > 0) {
				unread[string(decoder.Kind())]++
			}
			at := readingTime(calendars[line.Source].UTC(s), s.TimeOfDayS, line.UnixMs)
			for _, reading := range s.Readings {
				if _, err := out.Write(appendReading(out.AvailableBuffer(), at, nmea.Source(line.Source, s.Sender), reading, s.Artificial)); err != nil {
					return err
				}
			}
		}
		if decoder.Damaged() && !line.IsOwn() {
			damaged++
		}
	}
}

const mostUnread = 100

func tellUnread(counts map[string]int) {
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		kinds = append(kinds, fmt.Sprintf("%s × %d", printable(kind), counts[kind]))
	}
	if len(kinds) > 0 {
		tell("Passed over, as kinds that navtrial does not read: %s.", strings.Join(kinds, ", "))
	}
}

// readingTime is a fix's own time, dated by the log if the receiver gave no date; else the log's time.
func readingTime(utcS, timeOfDayS float64, stampMs int64) result.Time {
	const dayS = 86400
	stampS := float64(stampMs) / 1000
	switch {
	case !math.IsNaN(utcS) || stampMs == 0:
		return result.UnixS(utcS)
	case !math.IsNaN(timeOfDayS):
		return result.UnixS(timeOfDayS + dayS*math.Round((stampS-timeOfDayS)/dayS))
	}
	return result.UnixS(stampS)
}

func appendReading(to []byte, at result.Time, source string, r nmea.Reading, artificial bool) []byte {
	time, _ := at.MarshalJSON()
	to = append(append(to, `{"time":`...), time...)
	to = append(append(append(to, `,"source":"`...), source...), `","channel":"`...)
	to = append(append(to, r.Channel.String()...), `","value":`...)
	to = strconv.AppendFloat(to, math.Round(r.Value*1e9)/1e9, 'f', -1, 64)
	if r.Number != 0 {
		to = strconv.AppendUint(append(to, `,"number":`...), uint64(r.Number), 10)
	}
	if artificial {
		to = append(to, `,"artificial":true`...)
	}
	return append(to, "}\n"...)
}
