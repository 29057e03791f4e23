package cli

import (
	"encoding/json"
	"os"
	"slices"

	"tactus/engine"
	"tactus/internal/base/atomicfile"
)

// writeFile writes a result to a file, or to standard output if the name is "-".
func (s *session) writeFile(name string, content []byte) error {
	if name == "-" {
		_, err := s.stdout.Write(content)
		return err
	}
	return atomicfile.Write(name, content)
}

func (s *session) printJSON(value any) error {
	encoder := json.NewEncoder(s.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func isRegularFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// isAmong reports whether a name leads to the same file as one of some others.
func isAmong(name string, others []string) bool {
	target, err := os.Stat(name)
	if err != nil {
		return false
	}
	return slices.ContainsFunc(others, func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(info, target)
	})
}

// checkOutput refuses to write a result over the TOAs that it came from.
func checkOutput(name string, p *engine.Pulsar) error {
	if isAmong(name, p.TOAs().Sources) {
		return usagef("%s holds the TOAs, and is not overwritten", name)
	}
	return nil
}
