package teaching

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/internal/dev/fixture"
)

// shipped returns the lessons that the site has, in order.
func shipped(t *testing.T) (all []*lesson) {
	teacher := newTeacher(nil)
	for _, e := range fixture.Must(listLessons(siteFS{}))(t) {
		all = append(all, fixture.Must(teacher.read(e))(t))
	}
	return all
}

func TestShippedLessonsAskForThought(t *testing.T) {
	for _, l := range shipped(t) {
		predictions, grips := 0, 0
		for _, s := range l.Steps {
			if s.Choices != nil || s.Solution == nil || s.Hints == nil {
				t.Errorf("%s: a step needs a solution and a hint, and must not pass by trying every choice", s.Title)
			}
			if s.Predict != nil {
				predictions++
			}
			for _, c := range s.Sliders {
				if c.Grip == "" {
					continue
				}
				if grips++; !strings.Contains(s.Task, "*"+c.Grip+"*") {
					t.Errorf("%s: the task does not name *%s*", s.Title, c.Grip)
				}
			}
		}
		if predictions < 2 || grips < 2 {
			t.Errorf("%s has %d predictions, and %d things to drag", l.Title, predictions, grips)
		}
	}
}

// jargon matches the terms, and the capitals of a parameter's name or an abbreviation.
func jargon(terms glossary) *regexp.Regexp {
	everyday := []string{"year", "day", "number", "freq", "err", "edits", "elevation", "mas"} // keys, and “mass”
	words := []string{`[A-Z][A-Z0-9_]+`}
	for term := range terms {
		if !slices.Contains(everyday, term) && term != strings.ToUpper(term) {
			words = append(words, "(?i:"+regexp.QuoteMeta(strings.ReplaceAll(term, "_", " "))+")")
		}
	}
	slices.SortFunc(words, func(a, b string) int { return len(b) - len(a) })
	return regexp.MustCompile(`\b(` + strings.Join(words, "|") + `)s?\b`)
}

// A term is explained where it is first marked as one. The texts of a step are in the order in which they are seen.
func TestNoTermComesBeforeItsExplanation(t *testing.T) {
	pattern := jargon(fixture.Must(readTerms(siteFS{}))(t))
	starName := regexp.MustCompile(`\b([BJ]\d{4}|NGC|PSR)\b`)
	explained := map[string]bool{}
	key := func(term string) string { return strings.ToLower(strings.ReplaceAll(term, "_", " ")) }
	for _, l := range shipped(t) {
		for i, s := range l.Steps {
			for n, text := range s.inOrderSeen() {
				spans, _ := parseMarkup(text)
				for _, span := range spans {
					if span.kind == termSpan {
						explained[key(span.key)], explained[key(span.text)] = true, true
					}
				}
				for _, span := range spans {
					if span.kind != plainSpan && span.kind != boldSpan {
						continue
					}
					for _, found := range pattern.FindAllStringSubmatch(starName.ReplaceAllString(span.text, ""), -1) {
						if !explained[key(found[1])] && !strings.Contains(span.text, "{") {
							t.Errorf("%s, step %d: %q is used before it is explained, in %q", l.name, i+1, found[1], text)
						}
					}
				}
				axis := l.view(i).Axis
				plotShown := n == len(s.Text) && (s.Scene == nil || !s.Scene.Alone)
				if plotShown && (axis == "" || axis == protocol.MJD || axis == protocol.OrbitalPhase) && !explained[key(axis)] {
					t.Errorf("%s, step %d: the axis %q has not been explained", l.name, i+1, axis)
				}
			}
		}
	}
}

func (s *step) inOrderSeen() []string {
	texts := append(slices.Clone(s.Text), s.Title)
	afterwards := s.Result
	if s.Predict != nil {
		texts = append(texts, s.Predict.Ask)
		for _, c := range s.Predict.Choices {
			texts = append(texts, c.Text)
			afterwards = append(slices.Clone(afterwards), c.Reply)
		}
	}
	for _, text := range s.prose() {
		if !slices.Contains(afterwards, text) {
			texts = append(texts, text)
		}
	}
	for _, c := range s.Sliders {
		texts = append(texts, c.Label, c.Grip, c.Unit)
	}
	return append(texts, afterwards...)
}
