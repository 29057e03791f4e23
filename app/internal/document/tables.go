package document

import "maps"

// UpdateName is what the latest data update is called, here and in the command's data folder.
const UpdateName = "update.zip"

// Tables are the user's own data files, which serve every pulsar.
type Tables struct {
	Clocks      Files  `json:"clocks,omitempty"`
	Ephemerides Files  `json:"ephemerides,omitempty"`
	Sites       Files  `json:"sites,omitempty"`
	Update      FileID `json:"update,omitempty"` // an update.Bundle
}

// Equal reports whether two sets of tables are the same.
func (t Tables) Equal(other Tables) bool { return maps.Equal(t.All(), other.All()) }

// All returns the tables of every kind, by name.
func (t Tables) All() Files {
	all := Files{}
	for _, kind := range []Files{t.Clocks, t.Ephemerides, t.Sites} {
		maps.Copy(all, kind)
	}
	if t.Update != "" {
		all[UpdateName] = t.Update
	}
	return all
}

// Without returns t less the table of that name.
func (t Tables) Without(name string) Tables {
	t.Clocks = t.Clocks.Without(name)
	t.Ephemerides = t.Ephemerides.Without(name)
	t.Sites = t.Sites.Without(name)
	if name == UpdateName {
		t.Update = ""
	}
	return t
}
