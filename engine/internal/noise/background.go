package noise

// The gravitational-wave background, as one pulsar sees it, is a second red noise: a power law with
// power A²/(12π²), where A is the characteristic strain at one cycle a year and γ is 13/3 for
// black-hole binaries. MeerKAT's timing array gives it in its par files.

var backgroundKeys = declarePowerLaw("TNGW", "gravitational-wave background", "30")

func background() definition { return definition{decls: backgroundKeys.decls(), read: readBackground} }

func readBackground(r *reader) {
	if r.given(backgroundKeys) {
		law := r.powerLaw(backgroundKeys, pintHarmonics)
		law.power *= strainToDelay
		r.add(Background, law, achromatic)
	}
}
