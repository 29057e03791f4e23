package param

import (
	"fmt"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// foreignEffect is something that tempo2 or PINT models, and Tactus does not.
type foreignEffect struct {
	name     string
	prefixes string // of its keys
}

var foreignEffects = []foreignEffect{
	{"a gravitational wave", "GW_ GWB_ GWM_ GWCS_ GWECC_ CGW_ QUAD QIFUNC SQIFUNC"},
	{"a change to the site's position or clock", "TEL STEL_"},
	{"a change to a planet's mass or phase", "DMASSPLANET DPHASEPLANET"},
	{"a term of the orbit", "A2DOT PB2DOT ORBIFUNC SORBIFUNC ORBPX D_AOP KINIAU KOMIAU"},
	{"an acceleration on the sky", "PMRA2 PMDEC2 PMELONG2 PMELAT2 PMLAMBDA2 PMBETA2"},
	{"a term of the spin-down", "BRAKE NUDOT_"},
	{"a variation in dispersion or scattering", "WAVDM WAVEDM SX_ SXR SXER_ DMVAL TNDMEVENT TNSHAPELET"},
	{"a variation in the solar wind", "NE_SW_ _NE_SW"},
	{"a noise process", "TN_QP TNREDAMP2 TNREDGAM2 TNREDCORNER TNBANDDM WHITE_NOISE_MODEL"},
	{"a table of its own", "EOP_FILE"},
}

// unknownFamily is the lines of one effect, or of one numbered series, whose keys are not declared.
type unknownFamily struct {
	effect string // if another program models it
	lines  []par.Line
}

// maxUnknown bounds the warnings for what is plainly not a par file.
const maxUnknown = 200

// familiesOf sorts lines into families.
func familiesOf(lines []par.Line) (families []*unknownFamily) {
	byName := map[string]*unknownFamily{}
	var epochs []par.Line // which join a series if there is one, as XYEPOCH joins XYSIN_1
	add := func(line par.Line) {
		name, effect := familyOf(line.Key)
		if strings.HasSuffix(line.Key, "EPOCH") && effect == "" && byName[seriesName(line.Key)] != nil {
			name = seriesName(line.Key)
		}
		if byName[name] == nil {
			byName[name] = &unknownFamily{effect: effect}
			families = append(families, byName[name])
		}
		byName[name].lines = append(byName[name].lines, line)
	}
	for _, line := range lines {
		if strings.HasSuffix(line.Key, "EPOCH") {
			epochs = append(epochs, line)
		} else {
			add(line)
		}
	}
	for _, line := range epochs {
		add(line)
	}
	slices.SortStableFunc(families, func(a, b *unknownFamily) int { return a.lines[0].Number - b.lines[0].Number })
	return families
}

// warnUnknown returns one warning for each family among the lines.
func (c *Catalogue) warnUnknown(file string, lines []par.Line) (warnings diag.Warnings) {
	families := familiesOf(lines)
	for _, family := range families[:min(len(families), maxUnknown)] {
		first := family.lines[0]
		var meant string
		if family.effect == "" && !isNonTiming(first.Key) {
			meant = c.likelyMeant(first.Key)
		}
		pos := diag.Pos{File: file, Line: first.Number}
		warnings.Add(pos.Warn(diag.UnknownKey, "%s", family.message(meant)).As(c.severityOf(family, meant)))
	}
	return warnings
}

// familyOf joins the keys of a foreign effect, and numbered keys that start alike, as XYSIN_1 and XYCOS_1 do.
func familyOf(key string) (name, effect string) {
	for _, foreign := range foreignEffects {
		for prefix := range strings.FieldsSeq(foreign.prefixes) {
			if strings.HasPrefix(key, prefix) {
				return foreign.name, foreign.name
			}
		}
	}
	stem := stemOf(key)
	switch {
	case isNonTiming(key):
		return "not of timing", ""
	case stem != key && strings.HasSuffix(stem, "_"):
		return seriesName(key), ""
	}
	return stem, ""
}

func seriesName(key string) string { return key[:min(len(key), 2)] + "…_k" }

func stemOf(key string) string { return strings.TrimRight(key, "0123456789") }

// message starts with a key and holds "not a known parameter", since scripts look for both.
func (f *unknownFamily) message(meant string) string {
	const fewKeys = 5
	first := f.lines[0].Key
	seen := map[string]bool{first: true}
	var others []string // of many, one for each stem
	stems := map[string]bool{}
	for _, line := range f.lines {
		if !seen[line.Key] && (!stems[stemOf(line.Key)] || len(f.lines) <= fewKeys) {
			stems[stemOf(line.Key)] = true
			others = append(others, fmt.Sprintf("%.40s", line.Key))
		}
		seen[line.Key] = true
	}
	message := fmt.Sprintf("%.40s is not a known parameter, and has no effect", first)
	switch more := len(seen) - 1; {
	case more > len(others):
		examples := others[:min(len(others), fewKeys)]
		message += fmt.Sprintf("; so too %s, such as %s", format.Count(more, "more key"), text.List(examples))
	case more > 0:
		message += "; so too " + text.List(others)
	}
	if f.effect != "" {
		message += "; tempo2 or PINT would take it for " + f.effect
	}
	if meant != "" {
		message += "; did you mean " + meant + "?"
	}
	return message
}

// severityOf judges from its lines how much an ignored family matters. It is Serious if it was
// fitted, or if it has a value and is another program's parameter or a slip for one of ours.
func (c *Catalogue) severityOf(f *unknownFamily, meant string) diag.Severity {
	intended, _, _ := c.Find(strings.ToUpper(meant))
	if isNonTiming(f.lines[0].Key) || intended != nil && intended.Note {
		return diag.Note
	}
	hasValue := slices.ContainsFunc(f.lines, func(line par.Line) bool {
		return slices.ContainsFunc(line.Fields, isNonzero)
	})
	isSetting := intended != nil && !intended.Numeric()
	isFile := strings.HasSuffix(f.lines[0].Key, "_FILE")
	switch {
	case slices.ContainsFunc(f.lines, isFitted), isSetting, isFile:
		return diag.Serious
	case hasValue && (f.effect != "" || intended != nil):
		return diag.Serious
	case hasValue:
		return diag.Caution
	}
	return diag.Note
}

// isNonzero reports whether a field is a number or an angle other than zero.
func isNonzero(field string) bool {
	for part := range strings.SplitSeq(field, ":") {
		number, err := text.Number(part)
		if err == nil && number != 0 {
			return true
		}
	}
	return false
}

// isFitted looks for a fit flag of 1 after the value, which may follow "-flag value".
func isFitted(line par.Line) bool {
	fields := line.Fields
	selector, rest, err := parseSelector(fields)
	if err == nil && selector.By == ByFlag {
		fields = rest
	}
	return len(fields) > 1 && fields[1] == "1"
}

// likelyMeant returns the key that an unknown one is plausibly a slip for, or "".
func (c *Catalogue) likelyMeant(unknown string) string {
	if d := c.stems[unknown+"_"]; d != nil { // the index is left off, as in GLEP
		return d.Key(max(d.First, 1))
	}
	return text.Closest(unknown, c.keys(unknown))
}

// keys lists the keys that an unknown one might be a slip for.
func (c *Catalogue) keys(unknown string) []string {
	digits := unknown[len(stemOf(unknown)):]
	var keys []string
	for _, group := range c.Groups {
		for _, d := range group.Decls {
			switch {
			case d.Numbering != Indexed:
				keys = append(append(keys, d.Name), d.Aliases...)
			case digits == "":
				keys = append(keys, d.Key(d.First))
			case !strings.EqualFold(d.Name+digits, unknown): // as it is when only the index is wrong
				keys = append(keys, d.Name+digits)
			}
		}
	}
	return keys
}

// checkIndex returns an error if an unknown key is a family's, with an index past the limit.
func (c *Catalogue) checkIndex(key string) error {
	key = respell(key)
	stem := stemOf(key)
	d := c.stems[stem]
	if d == nil || stem == key {
		return nil
	}
	index, err := text.Number(key[len(stem):])
	switch {
	case err == nil && index <= float64(d.lastIndex()):
		return nil
	case d.Last == MaxOrder:
		return fmt.Errorf("the order may be %d at most", MaxOrder)
	}
	return fmt.Errorf("the index may be %d at most", d.lastIndex())
}
