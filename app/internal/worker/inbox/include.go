package inbox

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"tactus/internal/base/text"
)

// includes lists the paths that a tim file's INCLUDE lines stand for.
func includes(name string, content []byte) (paths []string) {
	for line := range bytes.Lines(content) {
		line = bytes.TrimSpace(line)
		if len(line) < len("INCLUDE x") || line[0] != 'I' && line[0] != 'i' {
			continue
		}
		command, rest := text.Field(string(line))
		if target, _ := text.Field(rest); strings.EqualFold(command, "INCLUDE") && target != "" {
			if !path.IsAbs(target) {
				target = path.Join(path.Dir(name), target)
			}
			paths = append(paths, target)
		}
	}
	return paths
}

// pool is text files by their paths.
type pool map[string][]byte

// find returns the file that a path stands for. Files chosen one by one lose
// their folders, so the one file with the right name will do.
func (p pool) find(wanted string) (name string, ok bool) {
	if _, ok := p[wanted]; ok {
		return wanted, true
	}
	for candidate := range p {
		if path.Base(candidate) != path.Base(wanted) {
			continue
		}
		if ok {
			return "", false
		}
		name, ok = candidate, true
	}
	return name, ok
}

// gather returns, for a tim file and each path that it includes, the file of the pool that serves.
func (p pool) gather(root string) map[string]string {
	served := map[string]string{root: root}
	var visit func(name string, chain []string)
	visit = func(name string, chain []string) {
		for _, wanted := range includes(name, p[served[name]]) {
			source, ok := p.find(wanted)
			if _, seen := served[wanted]; ok && !seen && !slices.Contains(chain, source) {
				served[wanted] = source
				visit(wanted, append(slices.Clip(chain), source))
			}
		}
	}
	visit(root, []string{root})
	return served
}

// roots lists those of the tim files that no other includes.
func (p pool) roots(tims []string) []string {
	roots := slices.Clone(tims)
	for _, name := range tims {
		if !slices.Contains(roots, name) {
			continue
		}
		for _, source := range p.gather(name) {
			if source != name {
				roots = slices.DeleteFunc(roots, func(root string) bool { return root == source })
			}
		}
	}
	return roots
}
