package param

import (
	"cmp"
	"strconv"
	"strings"
)

// Catalogue is every known declaration.
type Catalogue struct {
	Groups []Group
	whole  map[string]*Decl // by upper-case key
	stems  map[string]*Decl // by upper-case key less its number
	groups map[*Decl]string
}

// NewCatalogue indexes the groups. It panics if two declarations claim one key.
func NewCatalogue(groups []Group) *Catalogue {
	c := &Catalogue{Groups: groups, whole: map[string]*Decl{}, stems: map[string]*Decl{}, groups: map[*Decl]string{}}
	claim := func(keys map[string]*Decl, key string, d *Decl) {
		key = strings.ToUpper(key)
		if keys[key] != nil {
			panic("param: " + key + " is declared twice")
		}
		keys[key] = d
	}
	for _, group := range groups {
		for _, d := range group.Decls {
			c.groups[d] = group.Name
			for _, name := range append([]string{d.Name}, d.Aliases...) {
				if d.Numbering == Indexed {
					claim(c.stems, name, d)
					continue
				}
				claim(c.whole, name, d)
				if d.Numbering == PerCompanion {
					claim(c.stems, name+"_", d)
				}
			}
		}
	}
	return c
}

// GroupOf returns the name of the group that declares d.
func (c *Catalogue) GroupOf(d *Decl) string { return c.groups[d] }

// MaxOrder is the highest index in a family of derivatives. Higher powers of time overflow.
const MaxOrder = 24

// maxIndex is far above any real family's size.
const maxIndex = 1_000_000

func (d *Decl) lastIndex() int { return cmp.Or(d.Last, maxIndex) }

// Find returns the declaration of an upper-case key, and the key's index and standard
// spelling. The declaration is nil if the key is unknown.
func (c *Catalogue) Find(key string) (d *Decl, index int, name string) {
	key = respell(key)
	d = c.whole[key]
	if d != nil {
		if d.Numbering == PerCompanion {
			index = 1
		}
		return d, index, d.Name
	}
	stem := stemOf(key)
	index, err := strconv.Atoi(key[len(stem):])
	d = c.stems[stem]
	if d == nil || err != nil || index < d.First || index > d.lastIndex() {
		return nil, 0, ""
	}
	if d.Numbering == PerCompanion {
		if index < 1 {
			return nil, 0, ""
		}
		return d, index, d.Key(index)
	}
	return d, index, d.Name + key[len(stem):]
}

// respell turns the keys whose index is not at their end into ones where it is:
// tempo1's F is F0, and PINT's FD2JUMP is FDJUMP2.
func respell(key string) string {
	if key == "F" {
		return "F0"
	}
	if stem, ok := strings.CutSuffix(key, "JUMP"); ok && strings.HasPrefix(stem, "FD") {
		return "FDJUMP" + stem[len("FD"):]
	}
	return key
}
