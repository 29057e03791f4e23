package record

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"tactus/engine"
	"tactus/internal/base/format"
	"tactus/internal/base/version"
)

// Change is an input, a table or the meaning of a key that is not as it was recorded.
type Change struct {
	Kind string `json:"kind"` // input, ModelChange, or the kind of table
	Name string `json:"name"`
	What string `json:"what"`
	// Harmless is set if the numbers that bear on these TOAs are known to be the same.
	Harmless bool `json:"harmless"`
}

func (c Change) String() string {
	nouns := map[string]string{
		"input": "the input", "clock": "the clock table", "earth": "the Earth orientation table", "ephemeris": "the ephemeris",
		"time": "the time ephemeris", "site": "the site", "atmosphere": "the weather at",
	}
	return strings.TrimSpace(nouns[c.Kind] + " " + c.Name + " " + c.What)
}

// inputChanges compares the files that were read with the recorded ones. A run that was not
// complete may have stopped before it came to some.
func inputChanges(was, now Inputs, complete bool) (changes []Change) {
	add := func(name, what string) { changes = append(changes, Change{Kind: "input", Name: name, What: what}) }
	for _, in := range now {
		switch old, known := was.find(in.Name); {
		case !known:
			add(in.Name, "is read now, and was not")
		case old.SHA256 == in.SHA256:
		case checksum(old.Content()) != old.SHA256:
			add(in.Name, "has been altered within the record: it does not match its checksum")
		default:
			add(in.Name, fmt.Sprintf("has changed, first at line %d", firstDifferentLine(old.Content(), in.Content())))
		}
	}
	for _, old := range was {
		if _, read := now.find(old.Name); !read && complete {
			add(old.Name, "was read, and is not now")
		}
	}
	return changes
}

func firstDifferentLine(a, b []byte) int {
	line := 1
	for i := 0; i < min(len(a), len(b)) && a[i] == b[i]; i++ {
		if a[i] == '\n' {
			line++
		}
	}
	return line
}

func tableChanges(was, now []engine.TableUse) (changes []Change) {
	now = slices.Clone(now)
	for _, old := range was {
		i := slices.IndexFunc(now, func(t engine.TableUse) bool { return t.Kind == old.Kind && t.Name == old.Name })
		if i < 0 {
			changes = append(changes, Change{Kind: old.Kind, Name: old.Name, What: "(" + old.Source + ") was used, and is not now"})
			continue
		}
		if change, changed := tableChange(old, now[i]); changed {
			changes = append(changes, change)
		}
		now = slices.Delete(now, i, i+1)
	}
	for _, table := range now {
		changes = append(changes, Change{Kind: table.Kind, Name: table.Name, What: "(" + table.Source + ") is used now, and was not"})
	}
	return changes
}

func tableChange(was, now engine.TableUse) (change Change, changed bool) {
	if was.Values == now.Values && maps.Equal(was.Files, now.Files) {
		return change, false
	}
	change = Change{Kind: was.Kind, Name: was.Name, What: "(" + now.Source + ") has changed"}
	if was.Source != now.Source {
		change.What = "(" + was.Source + " then, " + now.Source + " now) has changed"
	}
	if change.Harmless = was.Values != "" && was.Values == now.Values; change.Harmless {
		change.What += ", but not on the dates of these TOAs"
	}
	return change, true
}

// missingTables lists the recorded tables that are not at hand, which may be why a run failed.
func missingTables(results []Result, data *engine.Data) (changes []Change) {
	atHand := map[[2]string]bool{}
	for _, table := range data.Status() {
		atHand[[2]string{table.Kind, table.Name}] = table.Error == ""
	}
	for _, result := range results {
		for _, table := range result.Tables {
			key := [2]string{table.Kind, table.Name}
			if _, err := data.Site(table.Name); atHand[key] || table.Kind == "atmosphere" || table.Kind == "site" && err == nil {
				continue
			}
			atHand[key] = true // so that it is named once
			changes = append(changes, Change{Kind: table.Kind, Name: table.Name, What: "(" + table.Source + ") is not at hand"})
		}
	}
	return changes
}

// Lines words the verdict for people: the outcome, and then what differs and what changed.
func (v *Verdict) Lines() (lines []string) {
	switch {
	case v.Agrees:
		lines = append(lines, fmt.Sprintf("The record is verified: the residuals of %s agree to %.2g ps, and %s to %.2g σ.",
			format.Count(v.Residuals, "TOA"), v.Residual*1e12, format.Count(v.Parameters, "parameter"), v.Parameter))
	case v.Explained:
		lines = append(lines,
			"The results differ from the record, but only because Tactus now reads its par file better.")
	default:
		lines = append(lines, "The results differ from the record.")
	}
	for _, difference := range v.Differences {
		lines = append(lines, "  "+strings.ReplaceAll(difference, "\n", "\n    "))
	}
	var causes, harmless []string
	for _, change := range v.Changes {
		if change.Harmless {
			harmless = append(harmless, "  "+change.String())
		} else {
			causes = append(causes, "  "+change.String())
		}
	}
	if len(v.Changes) > 0 {
		lines = slices.Concat(lines, []string{"Since the record was made:"}, causes, harmless)
	}
	if v.Explained {
		lines = append(lines, "With those lines read as they were then, the results agree. Fit again for a new record.")
	}
	if v.EarlierTables {
		lines = append(lines, "It was run with the built-in tables and the fitter of the release that made it, "+
			"so a new fit may differ.")
	}
	lines = append(lines, v.Remarks...)
	if v.Recorded != v.Verified {
		lines = append(lines, fmt.Sprintf("It was made by %v, and this is %v.", v.Recorded, v.Verified))
	}
	switch {
	case v.Agrees || causes != nil || v.Residuals == 0:
	case v.Recorded.Fused != v.Verified.Fused:
		lines = append(lines, "No input or table accounts for it, but one of these builds fuses multiplications and additions, which rounds differently.",
			"Use a release on both machines, or build with "+version.NoFusion+".")
	default:
		lines = append(lines, "No input or table accounts for it, so either the program has changed or the record was edited.")
	}
	for i := range lines {
		lines[i] = strings.Map(withoutControl, lines[i])
	}
	return lines
}

// withoutControl keeps a record's own text from steering a terminal.
func withoutControl(r rune) rune {
	if unicode.IsControl(r) && r != '\n' {
		return unicode.ReplacementChar
	}
	return r
}
