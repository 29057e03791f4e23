package text

import (
	"strconv"
	"strings"
)

// List joins names as "A, B and C", and shortens a long list.
func List(names []string) string {
	const shown = 8
	switch n := len(names); {
	case n < 2:
		return strings.Join(names, "")
	case n > shown+1:
		return strings.Join(names[:shown], ", ") + " and " + strconv.Itoa(n-shown) + " more"
	default:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
}
