package storage

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Every stored value is a frame, which can be found and checked without bbolt. See docs/storage.md.
const (
	frameMagic      = "NVTR"
	formatVersion   = 1
	frameHeadBytes  = 16
	maxPayloadBytes = 16 << 20
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	compressor = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<16),
			zstd.WithEncoderLevel(zstd.SpeedBetterCompression))
		return e
	})
	decompressor = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxPayloadBytes))
		return d
	})
)

// frame is a whole, sound frame.
type frame []byte

func newFrame(key, payload []byte) frame {
	f := append([]byte(frameMagic), make([]byte, frameHeadBytes-len(frameMagic))...)
	f = compressor().EncodeAll(payload, append(f, key...))
	binary.BigEndian.PutUint16(f[8:], formatVersion)
	binary.BigEndian.PutUint16(f[10:], uint16(len(key)))
	binary.BigEndian.PutUint32(f[12:], uint32(len(f)))
	binary.BigEndian.PutUint32(f[4:], crc32.Checksum(f[8:], castagnoli))
	return f
}

// soundFrame is the frame at the start of some bytes, or nil.
func soundFrame(data []byte) frame {
	if len(data) < frameHeadBytes || string(data[:4]) != frameMagic {
		return nil
	}
	size := int64(binary.BigEndian.Uint32(data[12:]))
	if size > int64(len(data)) || size < frameHeadBytes+int64(binary.BigEndian.Uint16(data[10:])) ||
		crc32.Checksum(data[8:size], castagnoli) != binary.BigEndian.Uint32(data[4:]) {
		return nil
	}
	return frame(data[:size])
}

func (f frame) key() []byte {
	return f[frameHeadBytes : frameHeadBytes+int(binary.BigEndian.Uint16(f[10:]))]
}

func (f frame) checkVersion() error {
	if version := binary.BigEndian.Uint16(f[8:]); version != formatVersion {
		return fmt.Errorf("it has format version %d, and this navtrial reads up to %d; use a newer navtrial", version, formatVersion)
	}
	return nil
}

func (f frame) payload() ([]byte, error) {
	return decompressor().DecodeAll(f[frameHeadBytes+len(f.key()):], nil)
}

// scanFrames finds every sound frame in a file's bytes, stale copies too.
func scanFrames(data []byte) (frames []frame) {
	for {
		at := bytes.Index(data, []byte(frameMagic))
		if at < 0 {
			return frames
		}
		f := soundFrame(data[at:])
		if f != nil {
			frames = append(frames, f)
		}
		data = data[at+max(1, len(f)):]
	}
}
