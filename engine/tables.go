package engine

import "hash"

// TableStatus describes one table of a Data.
type TableStatus struct {
	Kind   string `json:"kind"` // clock, earth, ephemeris, time or site
	Name   string `json:"name"`
	Source string `json:"source"` // built-in, updated, added, runtime or extra

	// Detail is a clock table's two clocks, or a site's code and clock.
	Detail string `json:"detail,omitempty"`

	// First and Last are the MJDs of the first and last real rows: neither a sentinel nor
	// a prediction counts. Both are 0 for a table that holds at all dates.
	First       float64 `json:"first_mjd,omitempty"`
	Last        float64 `json:"last_mjd,omitempty"`
	PredictedTo float64 `json:"predicted_to_mjd,omitempty"`

	Steps    bool   `json:"steps,omitempty"`    // it lists jumps, so it is not out of date after Last
	Shadowed bool   `json:"shadowed,omitempty"` // an earlier table has its name, and takes priority
	Error    string `json:"error,omitempty"`    // why it cannot be read
}

// Status reads every table, and lists each kind in order of priority. Of the sites it lists
// only those that were added.
func (d *Data) Status() []TableStatus {
	var all []TableStatus
	for _, status := range d.inner().Status() {
		all = append(all, TableStatus(status))
	}
	return all
}

// TableUse identifies a table on which a Pulsar's results rest.
type TableUse struct {
	Kind   string `json:"kind"` // as in TableStatus, or atmosphere
	Name   string `json:"name"`
	Source string `json:"source"`

	// Files gives the checksum of each file that was used, by its name. A site has none.
	Files map[string]string `json:"files,omitempty"`
	// Values is the checksum of the numbers that bear on these TOAs. It stays the same when
	// a table only grows, or is laid out anew. An ephemeris has none.
	Values string `json:"values,omitempty"`
}

// TablesUsed lists the tables that took the TOAs in use to the barycentre, by kind and name.
// Their checksums come from newHash, such as sha256.New.
func (p *Pulsar) TablesUsed(newHash func() hash.Hash) ([]TableUse, error) {
	uses, err := p.inner().TablesUsed(newHash)
	var all []TableUse
	for _, use := range uses {
		all = append(all, TableUse(use))
	}
	return all, err
}
