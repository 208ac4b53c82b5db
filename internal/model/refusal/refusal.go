// Package refusal gives an error its kind, by which a script tells what to do about it.
package refusal

import (
	"context"
	"errors"
	"io/fs"

	"navtrial/internal/model/finding"
	"navtrial/internal/words"
)

// Kind is the error_code of a route's answer.
type Kind string

// The kinds.
const (
	Invalid         Kind = "invalid"          // what was sent is wrong
	NotFound        Kind = "not-found"        // it names what is not there
	Conflict        Kind = "conflict"         // it does not fit what has happened meanwhile, or is under way
	SetUpIncomplete Kind = "setup-incomplete" // the trial file must be completed first
	Storage         Kind = "storage"          // the disk or the store has failed
	Unavailable     Kind = "unavailable"      // the daemon is stopping or busy
	Unconfirmed     Kind = "unconfirmed"      // it may have been done, so look before sending it again
	NoToken         Kind = "no-token"
	Forbidden       Kind = "forbidden"
	TooLarge        Kind = "too-large"
)

type refusal struct {
	error
	kind Kind
}

func (r refusal) Unwrap() error { return r.error }

func (r refusal) Phrase() finding.Finding { return words.Cause(r.error) }

// Error is words.Error for an error of this kind.
func (k Kind) Error(code string, pairs ...any) error { return k.Of(words.Error(code, pairs...)) }

// Of gives an error this kind.
func (k Kind) Of(err error) error { return &refusal{err, k} }

// KindOf is an error's kind. One that has none, and is not the system's, is about its input.
func KindOf(err error) Kind {
	if own, has := errors.AsType[*refusal](err); has {
		return own.kind
	} else if _, ofAFile := errors.AsType[*fs.PathError](err); ofAFile {
		return Storage
	} else if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return Unavailable
	}
	return Invalid
}
