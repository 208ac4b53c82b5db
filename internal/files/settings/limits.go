package settings

import (
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"navtrial/internal/words"
)

// Limits on a file's shape, far beyond any setting. Decoding takes time and memory by the square of both.
const (
	maxDepth         = 8
	maxDifferentKeys = 1000
)

// shape walks a file's keys without decoding it.
type shape struct {
	keys   map[string]bool // without the indexes of repeated tables
	offset int             // of the latest key
}

// checkShape refuses a text that is beyond the limits. Wrong syntax is left to the decoder, which stops there too.
func checkShape(file, text string) Problems {
	var parser unstable.Parser
	parser.Reset([]byte(text))
	s := shape{keys: map[string]bool{}}
	var table []string
	for parser.NextExpression() {
		var err error
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			err = s.walk(node, table)
		} else {
			table, err = s.enter(node, nil)
		}
		if err != nil {
			return Problems{newProblem(file, 1+strings.Count(text[:s.offset], "\n"), "", err)}
		}
	}
	return nil
}

// enter adds the parts of a node's key to a path.
func (s *shape) enter(node *unstable.Node, path []string) ([]string, error) {
	for parts := node.Key(); parts.Next(); {
		path, s.offset = append(path, string(parts.Node().Data)), int(parts.Node().Raw.Offset)
		if len(path) > maxDepth {
			return nil, words.Error("nested-too-deep", "most", maxDepth)
		}
		if s.keys[strings.Join(path, ".")] = true; len(s.keys) > maxDifferentKeys {
			return nil, words.Error("too-many-keys", "most", maxDifferentKeys)
		}
	}
	return path, nil
}

func (s *shape) walk(node *unstable.Node, path []string) (err error) {
	switch node.Kind {
	case unstable.KeyValue:
		if path, err = s.enter(node, path); err != nil {
			return err
		}
		return s.walk(node.Value(), path)
	case unstable.Array:
		if path = append(path, "[]"); len(path) > maxDepth {
			return words.Error("nested-too-deep", "most", maxDepth)
		}
	}
	for inner := node.Children(); err == nil && inner.Next(); {
		err = s.walk(inner.Node(), path)
	}
	return err
}
