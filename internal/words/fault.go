package words

import (
	"slices"

	"navtrial/internal/model/finding"
)

// fault is an error that can be said in any language.
type fault struct {
	phrase finding.Finding
	causes []error
}

// Error is an error with a code, given pairs of a name and a value. It wraps each value that is an error.
func Error(code string, pairs ...any) error {
	f := &fault{}
	pairs = slices.Clone(pairs)
	for i, value := range pairs {
		if cause, is := value.(error); is {
			f.causes, pairs[i] = append(f.causes, cause), Cause(cause)
		}
	}
	f.phrase = finding.Phrase(code, pairs...)
	return f
}

func (f *fault) Error() string           { return Record.Text(f.phrase) }
func (f *fault) Unwrap() []error         { return f.causes }
func (f *fault) Phrase() finding.Finding { return f.phrase }

// Cause is an error as data. One that has no code, such as the system's, keeps its English.
func Cause(err error) finding.Finding {
	switch own := err.(type) {
	case interface{ Phrase() finding.Finding }:
		return own.Phrase()
	case interface{ Unwrap() []error }:
		lines := finding.Phrase("lines", "lines", Each(own.Unwrap(), Cause))
		if Record.Text(lines) == err.Error() { // it is errors.Join's
			return lines
		}
	}
	return finding.Verbatim(err.Error())
}

// Refusal is the first of some findings as an error with its cure, or nil.
func Refusal(findings finding.List) error {
	if len(findings) == 0 {
		return nil
	}
	return Error("with-cure", "told", findings[0])
}
