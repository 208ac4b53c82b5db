package sensors

import "io"

// Merge passes the lines of several logs to emit in order of time, each log in its own order.
// A line's text is valid only during the call.
func Merge(logs []*Log, emit func(Line)) error {
	var heads []*timeline
	for _, log := range logs {
		t := &timeline{log: log}
		if err := t.next(); err == nil {
			heads = append(heads, t)
		} else if err != io.EOF {
			return err
		}
	}
	for len(heads) > 0 {
		first := 0
		for i := 1; i < len(heads); i++ {
			if heads[i].line.UnixMs < heads[first].line.UnixMs {
				first = i
			}
		}
		line := &heads[first].line
		emit(Line{line.UnixMs, line.SpreadMs, line.Source, line.Text})
		if err := heads[first].next(); err == io.EOF {
			heads = append(heads[:first], heads[first+1:]...)
		} else if err != nil {
			return err
		}
	}
	return nil
}
