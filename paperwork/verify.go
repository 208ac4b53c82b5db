package paperwork

import (
	"bufio"
	"fmt"
	"io"

	"navtrial/internal/files/textfile"
	"navtrial/paperwork/internal/runfile"
)

// Verify checks a run file's sums and signature, and evaluates its raw lines again. size is 0 if it is not known.
func Verify(file io.Reader, size int64) (verified runfile.Verified, err error) {
	buffered := bufio.NewReader(io.LimitReader(file, runfile.MaxBytes+1))
	content, _ := buffered.Peek(4) // enough to refuse what is no archive
	if size <= runfile.MaxBytes && textfile.IsZip(buffered) {
		if content, err = io.ReadAll(buffered); err != nil {
			return verified, err
		}
	}
	if max(size, int64(len(content))) > runfile.MaxBytes {
		return verified, fmt.Errorf("it is larger than %d MiB, which no run file is; check the name", runfile.MaxBytes>>20)
	}
	return runfile.Verify(content)
}
