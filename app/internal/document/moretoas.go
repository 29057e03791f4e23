package document

import (
	"fmt"
	"slices"
	"strconv"
)

// gatheringTim includes a pulsar's own tim file and those added to it. So that file keeps its
// lines and their marks, and its commands, such as TIME or END, do not reach the new TOAs.
const gatheringTim = "with-added-toas.tim"

// WithProfiles returns p with one more file of profiles, unless that is empty.
func (p *Pulsar) WithProfiles(file []byte, contents Contents) *Pulsar {
	if len(file) == 0 {
		return p
	}
	name := fmt.Sprintf("%04d", len(p.Profiles)+1)
	return p.Changed(func(q *Pulsar) { q.Profiles = p.Profiles.With(name, contents.Add(file)) })
}

// WithMoreTOAs returns p with the TOAs of a tim file that has no INCLUDE, after any that it has.
func (p *Pulsar) WithMoreTOAs(tim []byte, contents Contents) *Pulsar {
	return p.Changed(func(q *Pulsar) {
		if p.TimName == "" {
			q.TimName = p.FileStem() + ".tim"
			q.Files = Files{q.TimName: contents.Add(tim)}
			return
		}
		list := contents[p.Files[gatheringTim]]
		if p.TimName != gatheringTim {
			list = []byte("FORMAT 1\nINCLUDE " + p.TimName)
		}
		name := "added-1.tim"
		for n := 2; p.Files[name] != ""; n++ {
			name = "added-" + strconv.Itoa(n) + ".tim"
		}
		list = append(slices.Clone(list), "\nINCLUDE "+name...)
		q.TimName = gatheringTim
		q.Files = p.Files.With(name, contents.Add(tim)).With(gatheringTim, contents.Add(list))
	})
}
