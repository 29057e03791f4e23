package state

import (
	"slices"
	"sort"
	"strings"

	"tactus/app/internal/protocol"
)

// Search returns the declarations that match every word of a query, those named by it first.
func Search(catalogue []protocol.Declaration, query string) []protocol.Declaration {
	words := strings.Fields(strings.ToUpper(query))
	var found []protocol.Declaration
	for _, d := range catalogue {
		text := strings.ToUpper(strings.Join(append([]string{d.Name, d.Description, d.Group}, d.Aliases...), " "))
		if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
			found = append(found, d)
		}
	}
	rank := func(d protocol.Declaration) int {
		switch name := strings.ToUpper(d.Name); {
		case len(words) == 0 || name == words[0] || slices.Contains(d.Aliases, words[0]):
			return 0
		case strings.HasPrefix(name, words[0]):
			return 1
		}
		return 2
	}
	sort.SliceStable(found, func(i, j int) bool { return rank(found[i]) < rank(found[j]) })
	return found
}
