package storage

import (
	"encoding/binary"
	"errors"
	"slices"

	"navtrial/sensors"
)

// chunkKey leads each chunk of lines. Its index counts the chunks of one recording.
type chunkKey struct {
	index           uint32
	firstMs, lastMs int64
	unjudgedFromMs  int64
}

const chunkKeyBytes = 28

func (k chunkKey) bytes() []byte {
	key := binary.BigEndian.AppendUint32(nil, k.index)
	for _, ms := range []int64{k.firstMs, k.lastMs, k.unjudgedFromMs} {
		key = binary.BigEndian.AppendUint64(key, uint64(ms))
	}
	return key
}

func parseChunkKey(key []byte) chunkKey {
	if len(key) != chunkKeyBytes {
		return chunkKey{}
	}
	ms := func(at int) int64 { return int64(binary.BigEndian.Uint64(key[at:])) }
	return chunkKey{binary.BigEndian.Uint32(key), ms(4), ms(12), ms(20)}
}

// newChunk packs lines. Stamps and texts are kept apart, since like beside like compresses better.
func newChunk(index uint32, lines []sensors.Line, unjudgedFromMs int64) frame {
	key := chunkKey{index, lines[0].UnixMs, lines[0].UnixMs, unjudgedFromMs}
	var sources []string
	for _, line := range lines {
		key.firstMs, key.lastMs = min(key.firstMs, line.UnixMs), max(key.lastMs, line.UnixMs)
		if !slices.Contains(sources, line.Source) {
			sources = append(sources, line.Source)
		}
	}
	payload := binary.AppendUvarint(nil, uint64(len(sources)))
	for _, source := range sources {
		payload = append(binary.AppendUvarint(payload, uint64(len(source))), source...)
	}
	payload = binary.AppendUvarint(payload, uint64(len(lines)))
	lastMs := key.firstMs
	for _, line := range lines {
		payload = binary.AppendVarint(payload, line.UnixMs-lastMs)
		payload = binary.AppendUvarint(payload, uint64(slices.Index(sources, line.Source)))
		payload = binary.AppendUvarint(payload, uint64(len(line.Text)))
		lastMs = line.UnixMs
	}
	for _, line := range lines {
		payload = append(payload, line.Text...)
	}
	return newFrame(key.bytes(), payload)
}

var errMalformed = errors.New("a chunk with a right checksum is malformed")

// unpacker reads a payload, and remembers whether it ran out.
type unpacker struct {
	rest []byte
	bad  bool
}

// count reads a number that cannot exceed most.
func (u *unpacker) count(most int) int {
	value, size := binary.Uvarint(u.rest)
	if size <= 0 || most < 0 || value > uint64(most) {
		u.bad = true
		return 0
	}
	u.rest = u.rest[size:]
	return int(value)
}

func (u *unpacker) take(size int) []byte {
	if size > len(u.rest) {
		u.bad = true
		return nil
	}
	taken := u.rest[:size:size]
	u.rest = u.rest[size:]
	return taken
}

func unpackLines(payload []byte, firstMs int64) ([]sensors.Line, error) {
	u := unpacker{rest: payload}
	sources := make([]string, u.count(len(payload)))
	for i := range sources {
		sources[i] = string(u.take(u.count(len(payload))))
	}
	lines := make([]sensors.Line, u.count(len(payload)/3))
	sizes, stampMs := make([]int, len(lines)), firstMs
	for i := range lines {
		stepMs, size := binary.Varint(u.rest)
		u.take(max(size, 0))
		source := u.count(len(sources) - 1)
		if sizes[i] = u.count(len(payload)); u.bad || size <= 0 {
			return nil, errMalformed
		}
		stampMs += stepMs
		lines[i] = sensors.Line{UnixMs: stampMs, Source: sources[source]}
	}
	for i := range lines {
		lines[i].Text = u.take(sizes[i])
	}
	if u.bad || len(u.rest) > 0 {
		return nil, errMalformed
	}
	return lines, nil
}
