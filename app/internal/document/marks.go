package document

import (
	"maps"
	"slices"
	"strings"
)

// Mark is what the user has done to a TOA. The zero Mark is nothing.
type Mark struct {
	Deleted bool   `json:"deleted,omitempty"`
	Turns   int    `json:"turns,omitempty"` // phase wraps
	Jumps   string `json:"jumps,omitempty"` // flags that put it under JUMPs, separated by spaces
}

// Run is a mark on consecutive lines, counted from 1.
type Run struct {
	First int `json:"first"`
	Last  int `json:"last"`
	Mark
}

// Marks holds the runs of each tim file, in order. They are tied to lines rather
// than to TOA numbers so that they outlast edits to the text, broken ones too.
type Marks map[string][]Run

// Lines lists lines by the path of their file.
type Lines map[string][]int

// At returns the mark on a line.
func (m Marks) At(file string, line int) Mark {
	runs := m[file]
	i, _ := slices.BinarySearchFunc(runs, line, func(r Run, line int) int { return r.Last - line })
	if i < len(runs) && runs[i].First <= line {
		return runs[i].Mark
	}
	return Mark{}
}

// Changed returns m with change made to the marks on some lines.
func (m Marks) Changed(lines Lines, change func(*Mark)) Marks {
	for file, numbers := range lines {
		byLine := expand(m[file], slices.Max(numbers))
		for _, line := range numbers {
			change(&byLine[line])
		}
		m = m.with(file, byLine)
	}
	return m
}

// ChangedEverywhere returns m with change made to every mark that it has.
func (m Marks) ChangedEverywhere(change func(*Mark)) Marks {
	for file, runs := range m {
		byLine := expand(runs, 0)
		for line := range byLine {
			if byLine[line] != (Mark{}) {
				change(&byLine[line])
			}
		}
		m = m.with(file, byLine)
	}
	return m
}

// Any reports whether some mark passes a test.
func (m Marks) Any(test func(Mark) bool) bool {
	for _, runs := range m {
		if slices.ContainsFunc(runs, func(r Run) bool { return test(r.Mark) }) {
			return true
		}
	}
	return false
}

// Equal reports whether two sets of marks are the same.
func (m Marks) Equal(other Marks) bool { return maps.EqualFunc(m, other, slices.Equal) }

// Rewritten returns m for a file whose text has changed. A mark follows its line
// wherever that moves, and stays on a line that was altered in place.
func (m Marks) Rewritten(file, before, after string) Marks {
	if len(m[file]) == 0 {
		return m
	}
	old, now := strings.Split(before, "\n"), strings.Split(after, "\n")
	was := expand(m[file], len(old))
	byLine := make([]Mark, len(now)+1)
	for to, from := range origins(old, now) {
		if from >= 0 {
			byLine[to+1] = was[from+1]
		}
	}
	return m.with(file, byLine)
}

// origins returns for each new line the index of the old one that it came from, or -1.
func origins(old, now []string) []int {
	places := map[string][]int{}
	for i, line := range old {
		places[line] = append(places[line], i)
	}
	from := make([]int, len(now))
	taken := make([]bool, len(old))
	for i, line := range now {
		from[i] = -1
		if left := places[line]; len(left) > 0 {
			from[i], places[line] = left[0], left[1:]
			taken[left[0]] = true
		}
	}
	next := 0
	for i := range now {
		if from[i] < 0 && next < len(old) && !taken[next] && alike(old[next], now[i]) {
			from[i], taken[next] = next, true
		}
		if from[i] >= 0 {
			next = from[i] + 1
		}
	}
	return from
}

// alike reports whether two lines have more than half of the shorter one's fields in common.
func alike(a, b string) bool {
	first, second := strings.Fields(a), strings.Fields(b)
	shared := 0
	for _, field := range first {
		if slices.Contains(second, field) {
			shared++
		}
	}
	return 2*shared > min(len(first), len(second))
}

// expand returns the marks indexed by line, up to the given line at least.
func expand(runs []Run, lines int) []Mark {
	if len(runs) > 0 {
		lines = max(lines, runs[len(runs)-1].Last)
	}
	byLine := make([]Mark, lines+1)
	for _, run := range runs {
		for line := run.First; line <= run.Last; line++ {
			byLine[line] = run.Mark
		}
	}
	return byLine
}

func (m Marks) with(file string, byLine []Mark) Marks {
	var runs []Run
	for line, mark := range byLine {
		switch {
		case mark == Mark{}:
		case line > 0 && mark == byLine[line-1]:
			runs[len(runs)-1].Last = line
		default:
			runs = append(runs, Run{line, line, mark})
		}
	}
	changed := Marks{}
	maps.Copy(changed, m)
	changed[file] = runs
	if runs == nil {
		delete(changed, file)
	}
	return changed
}
