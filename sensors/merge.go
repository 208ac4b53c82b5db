package sensors

import "io"

// Merge passes the lines of several logs to emit in order of time, each log in its own order.
// A line's text is valid only during the call.
func Merge(logs []*Log, emit func(Line)) error {
	type head struct {
		timeline *timeline
		line     Line
	}
	var heads []head
	for _, log := range logs {
		t := &timeline{log: log}
		line, err := t.next()
		if err == nil {
			heads = append(heads, head{t, line})
		} else if err != io.EOF {
			return err
		}
	}
	for len(heads) > 0 {
		first := 0
		for i := range heads {
			if heads[i].line.UnixMs < heads[first].line.UnixMs {
				first = i
			}
		}
		emit(heads[first].line)
		var err error
		if heads[first].line, err = heads[first].timeline.next(); err == io.EOF {
			heads = append(heads[:first], heads[first+1:]...)
		} else if err != nil {
			return err
		}
	}
	return nil
}
