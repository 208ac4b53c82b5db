package runfile

import (
	"crypto/ed25519"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"navtrial/internal/files/atomicfile"
	"navtrial/internal/words"
)

// LoadKey reads a signing key, and makes it at the first use.
func LoadKey(path string) (ed25519.PrivateKey, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if err = makeKey(path); err == nil {
			text, err = os.ReadFile(path)
		}
	}
	if errors.Is(err, fs.ErrPermission) {
		return nil, fmt.Errorf("no permission for the signing key %s; download from the page, or join the group that owns its folder", path)
	} else if err != nil {
		return nil, fmt.Errorf("cannot keep a signing key: %w", err)
	}
	if block, _ := pem.Decode(text); block != nil {
		parsed, _ := x509.ParsePKCS8PrivateKey(block.Bytes)
		if key, ok := parsed.(ed25519.PrivateKey); ok {
			return key, nil
		}
	}
	return nil, words.Error("key-unusable", "path", path)
}

func makeKey(path string) error {
	_, key, _ := ed25519.GenerateKey(nil)
	der, _ := x509.MarshalPKCS8PrivateKey(key)
	if err := atomicfile.MakeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	staged, err := atomicfile.Stage(path, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), 0o640)
	if err != nil {
		return err
	}
	// Unlike a rename, a link fails if another process has made the key meanwhile. FAT has no links.
	if err := os.Link(staged, path); err == nil || errors.Is(err, fs.ErrExist) {
		return os.Remove(staged)
	}
	return atomicfile.Commit(staged, path)
}

func publicPEM(key ed25519.PrivateKey) []byte {
	der, _ := x509.MarshalPKIXPublicKey(key.Public())
	return pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: der})
}

func parsePublic(text []byte) (key ed25519.PublicKey, ok bool) {
	if block, _ := pem.Decode(text); block != nil {
		parsed, _ := x509.ParsePKIXPublicKey(block.Bytes)
		key, ok = parsed.(ed25519.PublicKey)
	}
	return key, ok
}

// KeyFingerprint is the first half of the public key's SHA-256, in groups.
func KeyFingerprint(key ed25519.PublicKey) string {
	var groups []string
	for group := range slices.Chunk([]byte(Sum(key)[:32]), 4) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, "-")
}

// Sum is a SHA-256 as sha256sum prints it.
func Sum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}
