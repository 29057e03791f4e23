package param

// Group is the declarations that are shown under one heading.
type Group struct {
	Name  string
	Decls []*Decl
}

// The names of the groups. They are public, as engine.Parameter.Group.
const (
	GroupSpin        = "Spin"
	GroupAstrometry  = "Astrometry"
	GroupOrbit       = "Orbit"
	GroupGlitches    = "Glitches"
	GroupDispersion  = "Dispersion"
	GroupOffsets     = "Offsets"
	GroupTimingNoise = "Timing noise"
	GroupNoise       = "Noise"
	GroupSettings    = "Settings"
	GroupNotes       = "Notes"
)

// GroupNames lists the groups in the order of the catalogue, which a fit's report and the page follow. The pulsar's
// own parameters come first, and then the long families that describe the medium and the observations.
func GroupNames() []string {
	return []string{
		GroupSpin, GroupAstrometry, GroupOrbit, GroupGlitches,
		GroupDispersion, GroupOffsets, GroupTimingNoise, GroupNoise,
		GroupSettings, GroupNotes,
	}
}
