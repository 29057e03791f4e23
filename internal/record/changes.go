package record

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/engine"
)

// Change is an input, a table or the meaning of a key that is not as it was recorded.
type Change struct {
	Kind string `json:"kind"` // InputChange, ModelChange, or the kind of table
	Name string `json:"name"`
	What string `json:"what"`
	// Harmless is set if the numbers that bear on these TOAs are known to be the same.
	Harmless bool `json:"harmless"`
}

// The kinds of Change, besides those of the tables.
const (
	InputChange = "input" // in a par or tim file
	ModelChange = "model" // in what the program makes of a par file
)

func (c Change) String() string {
	nouns := map[string]string{
		InputChange:  "the input",
		"clock":      "the clock table",
		"earth":      "the Earth orientation table",
		"ephemeris":  "the ephemeris",
		"time":       "the time ephemeris",
		"site":       "the site",
		"atmosphere": "the weather at",
	}
	return strings.TrimSpace(nouns[c.Kind] + " " + c.Name + " " + c.What)
}

// inputChanges compares the files that were read with the recorded ones. A run that was not
// complete may have stopped before it came to some.
func inputChanges(was, now Inputs, complete bool) (changes []Change) {
	add := func(name, what string) { changes = append(changes, Change{Kind: InputChange, Name: name, What: what}) }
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

func changeIn(table engine.TableUse, what string) Change {
	return Change{Kind: table.Kind, Name: table.Name, What: "(" + table.Source + ") " + what}
}

func tableChanges(was, now []engine.TableUse) (changes []Change) {
	now = slices.Clone(now)
	for _, old := range was {
		i := slices.IndexFunc(now, func(t engine.TableUse) bool { return t.Kind == old.Kind && t.Name == old.Name })
		if i < 0 {
			changes = append(changes, changeIn(old, "was used, and is not now"))
			continue
		}
		if change, changed := tableChange(old, now[i]); changed {
			changes = append(changes, change)
		}
		now = slices.Delete(now, i, i+1)
	}
	for _, table := range now {
		changes = append(changes, changeIn(table, "is used now, and was not"))
	}
	return changes
}

func tableChange(was, now engine.TableUse) (change Change, changed bool) {
	if was.Values == now.Values && maps.Equal(was.Files, now.Files) {
		return change, false
	}
	change = changeIn(now, "has changed")
	if was.Source != now.Source {
		change.What = "(" + was.Source + " then, " + now.Source + " now) has changed"
	}
	change.Harmless = was.Values != "" && was.Values == now.Values
	if change.Harmless {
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
			_, siteErr := data.Site(table.Name)
			isKnownSite := table.Kind == "site" && siteErr == nil
			if atHand[key] || isKnownSite || table.Kind == "atmosphere" {
				continue
			}
			atHand[key] = true // so that it is named once
			changes = append(changes, changeIn(table, "is not at hand"))
		}
	}
	return changes
}
