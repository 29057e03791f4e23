package record

import (
	_ "embed" // for the first release's keys
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"tactus/engine"
	"tactus/engine/par"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// The first release passed over keys that are now modelled, and had faults that are now corrected.
// A revision is one such difference. Most can be undone by an edit of the par file, which shows
// whether they alone are why a record of that release differs.

// revision is a change in what some lines of a par file mean.
type revision struct {
	name, what string
	undo       func(*par.File) // nil if no edit gives the old meaning
	// repeated is set where the lines were modelled then too, in another sense. A record is
	// verified in that sense, as it is on its old tables.
	repeated bool
}

// revisionsOf lists the revisions that bear on a par file.
func revisionsOf(file *par.File) (all []revision) {
	finders := []func(*par.File) (revision, bool){
		newKeys, decayBesideFB1, pintDMNoise, pintDefaults, logarithmicNoise,
		tracking, windModel, freeInterpolation, widebandJump, longJumps,
	}
	for _, find := range finders {
		if found, ok := find(file); ok {
			all = append(all, found)
		}
	}
	return all
}

// firstKeys holds a pattern for each key that the first release acted on, with # for any index
// and @ for one up to 24.
//
//go:embed firstkeys.txt
var firstKeys string

var firstKeyPattern = sync.OnceValue(func() *regexp.Regexp {
	choices := strings.Join(strings.Fields(firstKeys), "|")
	indices := strings.NewReplacer("#", `\d+`, "@", `0*(1?\d|2[0-4])`)
	return regexp.MustCompile("^(" + indices.Replace(choices) + ")$")
})

func wasUnknown(line par.Line) bool {
	return line.Key != "" && !firstKeyPattern().MatchString(line.Key)
}

func newKeys(file *par.File) (revision, bool) {
	known := map[int]bool{} // by line
	model, err := engine.ReadModel(file.Name, file.Bytes())
	if err == nil {
		for _, p := range model.Parameters() {
			known[p.Line] = true
		}
	}
	var names []string // one for each family
	stems := map[string]bool{}
	for _, line := range file.Lines {
		stem := strings.TrimRight(line.Key, "0123456789")
		if wasUnknown(line) && (known[line.Number] || err != nil) && !stems[stem] {
			stems[stem] = true
			written, _ := text.Field(line.Text)
			names = append(names, written)
		}
	}
	what := "is now modelled, and had no effect then"
	switch {
	case err != nil:
		what = "had no effect then, and may now be read and checked"
	case len(names) > 1:
		what = "are now modelled, and had no effect then"
	}
	return revision{name: text.List(names), what: what, undo: blank(wasUnknown)}, names != nil
}

func decayBesideFB1(file *par.File) (revision, bool) {
	applies := has(file, "PBDOT") && has(file, "FB1") && !has(file, "FB0")
	isDecay := func(line par.Line) bool { return line.Key == "PBDOT" || line.Key == "XPBDOT" }
	const what = "now counts beside FB1, which turned it off in error"
	return revision{name: "PBDOT", what: what, undo: blank(isDecay)}, applies
}

func isHeader(line par.Line) bool {
	return line.Key == "" && strings.Contains(line.Text, "PINT_version")
}

func pintDefaults(file *par.File) (revision, bool) {
	statesWind := has(file, "NE_SW") || has(file, "SOLARN0") || has(file, "NE1AU")
	statesAll := statesWind && has(file, "CORRECT_TROPOSPHERE") && has(file, "TIMEEPH") && has(file, "MODE")
	statesAll = statesAll && has(file, "UNITS")
	applies := (!statesAll || has(file, "EPS1")) && slices.ContainsFunc(file.Lines, isHeader)
	const what = "now brings PINT's defaults and its form of ELL1, where the file had tempo2's in error"
	return revision{name: "PINT's header", what: what, undo: blank(isHeader), repeated: true}, applies
}

func pintDMNoise(file *par.File) (revision, bool) {
	applies := has(file, "TNDMAMP") && slices.ContainsFunc(file.Lines, isHeader)
	const what = "now has PINT's meaning in a file of PINT's, where it had tempo2's in error"
	return revision{name: "TNDMAmp", what: what, undo: blank(isHeader), repeated: true}, applies
}

// logarithmicNoise is undone with the new keys, by which such a file is known.
func logarithmicNoise(file *par.File) (revision, bool) {
	isNegative := func(line par.Line) bool {
		isNoise := strings.HasSuffix(line.Key, "EQUAD") || strings.HasSuffix(line.Key, "ECORR")
		return isNoise && len(line.Fields) > 2 && strings.HasPrefix(line.Fields[2], "-")
	}
	applies := (has(file, "SWGAM") || has(file, "TNGWGAM")) && slices.ContainsFunc(file.Lines, isNegative)
	const what = "is now in log10 s in a file of MeerKAT's array, where it counted as µs in error"
	return revision{name: "a negative EQUAD or ECORR", what: what}, applies
}

func tracking(file *par.File) (revision, bool) {
	isPositive := func(line par.Line) bool {
		return line.Key == "TRACK" && !startsWith(line, "-") && !slices.Equal(line.Fields, []string{"0"})
	}
	const what = "now follows the residuals from turn to turn if it is above 0, which it did not then"
	found := revision{name: "TRACK", what: what, undo: blank(isPositive), repeated: true}
	return found, slices.ContainsFunc(file.Lines, isPositive)
}

// wholeDM applies to any TOAs with a DM offset. Its undoing changes nothing where the offset is small.
func wholeDM(files fs.FS, timName string) (revision, bool) {
	toas, err := tim.Read(files, timName)
	applies := err == nil && slices.ContainsFunc(toas.TOAs, func(toa tim.TOA) bool {
		_, given := toa.Flags.Get("dmo")
		return given
	})
	addAll := func(file *par.File) {
		blank(func(line par.Line) bool { return line.Key == "NDDM" })(file)
		file.Lines = append(file.Lines, par.ParseLine("NDDM 1"))
	}
	const what = "is now left out where it repeats the whole DM, which it doubled in error"
	return revision{name: "a TOA's DM offset", what: what, undo: addAll, repeated: true}, applies
}

func windModel(file *par.File) (revision, bool) {
	isPowerLaw := func(line par.Line) bool { return line.Key == "SWM" && startsWith(line, "1") }
	const what = "now chooses the solar wind's model, and had no effect then"
	return revision{name: "SWM", what: what, undo: blank(isPowerLaw)}, slices.ContainsFunc(file.Lines, isPowerLaw)
}

func freeInterpolation(file *par.File) (revision, bool) {
	i := slices.IndexFunc(file.Lines, func(line par.Line) bool {
		return line.Key == "SIFUNC" && len(line.Fields) == 2 && line.Fields[1] == "2"
	})
	hold := func(file *par.File) { file.Lines[i] = par.ParseLine("SIFUNC " + file.Lines[i].Fields[0]) }
	const what = "now takes 2 as a fit flag, which it did not then"
	return revision{name: "SIFUNC", what: what, undo: hold, repeated: true}, i >= 0
}

func widebandJump(file *par.File) (revision, bool) {
	isWideband := has(file, "DMDATA") || has(file, "DMJUMP") || has(file, "DMEFAC")
	const what = "now counts in the wideband DMs too, where it was left out in error"
	return revision{name: "FDJUMPDM", what: what}, has(file, "FDJUMPDM") && isWideband
}

// misreadRates finds the fitted rates that the first release wrote so that they read back 10¹² times smaller.
func misreadRates(result Result) (revision, bool) {
	const smallestImplied = 1e-7
	rates := []string{"PBDOT", "XPBDOT", "XDOT", "A1DOT", "EDOT", "ECCDOT", "EPS1DOT", "EPS2DOT"}
	var names []string
	for written := range strings.Lines(result.FittedPar) {
		line := par.ParseLine(strings.TrimSpace(written))
		stem, _, _ := strings.Cut(line.Key, "_")
		if !slices.Contains(rates, stem) || len(line.Fields) < 2 || line.Fields[1] != "1" {
			continue
		}
		value, _ := text.Number(line.Fields[0])
		if math.Abs(value) > smallestImplied {
			names = append(names, line.Key)
		}
	}
	const what = "now keeps a fitted value above 1e-7, which the post-fit residuals took 1e12 times smaller in error"
	return revision{name: text.List(names), what: what}, names != nil
}

func longJumps(file *par.File) (revision, bool) {
	const longJump = 1000 // seconds
	model, err := engine.ReadModel(file.Name, file.Bytes())
	applies := err == nil && slices.ContainsFunc(model.Parameters(), func(p engine.Parameter) bool {
		return strings.HasPrefix(p.Name, "JUMP") && math.Abs(p.Number.Float64()) > longJump
	})
	const what = "is now summed to 32 digits above 1000 s, where it lost up to nanoseconds"
	return revision{name: "JUMP", what: what}, applies
}

func startsWith(line par.Line, prefix string) bool {
	return len(line.Fields) > 0 && strings.HasPrefix(line.Fields[0], prefix)
}

func has(file *par.File, key string) bool {
	return slices.ContainsFunc(file.Lines, func(line par.Line) bool { return line.Key == key })
}

// blank returns an edit that empties some lines, so that the rest keep their numbers.
func blank(chosen func(par.Line) bool) func(*par.File) {
	return func(file *par.File) {
		for i, line := range file.Lines {
			if chosen(line) {
				file.Lines[i] = par.Line{Number: line.Number}
			}
		}
	}
}
