package link

import (
	"regexp"
	"strings"
)

// workLink matches a link to work, and whatever may be more of it on the lines below, which mail may quote.
var workLink = regexp.MustCompile(`v[0-9]+/(?:embed/)?work/[\w-]*(?:[ \t]*\r?\n[> \t]*[\w-]+)*`)

// Found is the work in a link, or the cause that it cannot be had.
type Found struct {
	Work []byte
	Err  error
}

// WorkWithin finds the links to work in a text, such as a mail or a web page. It mends those that
// were broken across lines, and takes a link that is given twice in a row, as an anchor's is, once.
func WorkWithin(text string) (found []Found) {
	last := ""
	for _, match := range workLink.FindAllString(text, -1) {
		fragment, work, err := shortestWhole(match)
		if fragment != last {
			found = append(found, Found{work, err})
		}
		last = fragment
	}
	return found
}

// shortestWhole adds line after line to a link until its checksum is right.
func shortestWhole(lines string) (fragment string, work []byte, err error) {
	for line := range strings.Lines(lines) {
		fragment += strings.Trim(line, "> \t\r\n")
		var l Link
		if l, err = Parse(fragment); err != ErrDamaged {
			return fragment, l.Work, err
		}
	}
	return fragment, nil, err
}
