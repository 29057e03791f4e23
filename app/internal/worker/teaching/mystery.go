package teaching

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/app/internal/worker/teaching/link"
)

// Links that teachers have handed out rest on every number in this file, and testdata pins a sample.
// To make other pulsars, add a level or an effect.

// level is how far the student's first model is from the truth.
type level struct {
	name, about string
	numbered    bool    // the TOAs have pulse numbers, so the count cannot be lost
	told        bool    // the student is told what is hidden
	spin        float64 // the error in F0, Hz
	slowing     float64 // −F1, Hz/s
	sky         float64 // the yearly wave from the error in position, turns
}

var levels = []level{
	{"easy", "the turns are counted, and the effects are named", true, true, 1e-8, 1e-15, 0.3},
	{"medium", "connect the phase; the effects are named", false, true, 2e-8, 1e-15, 0.1},
	{"hard", "connect it from a rougher start; nothing is named", false, false, 2e-7, 6e-15, 0.5},
}

// effect is something that the truth has and the first model lacks.
type effect struct {
	name, label string
	measured    []string // the parameters that the student must get right
	hint        string
}

var effects = []effect{
	{
		"glitch",
		"a glitch",
		[]string{"GLEP_1", "GLF0_1"},
		"A sharp corner is a [glitch]. Read its date from the plot, add it above, and fit.",
	},
	{
		"planet",
		"a planet",
		[]string{"PB", "A1"},
		"A steady wave that is not yearly is an orbit. " +
			"Divide the days from the first crest to the last by the number of waves between them, " +
			"add that period above, and fit. *spectral*, under Tools, can find it too.",
	},
	{
		"motion",
		"proper motion",
		[]string{"PMELONG", "PMELAT"},
		"A yearly wave that grows towards both ends is [proper motion]. Tick PMELONG and PMELAT.",
	},
	{
		"outliers",
		"a few bad TOAs",
		nil,
		"A TOA far from its neighbours was spoilt by interference. Select it, press *Delete*, and fit again.",
	},
}

const (
	mysteryStart    = 57000.0 // MJD
	mysteryDays     = 1100.0
	mysteryOutliers = 3
)

// classKey hides the teacher's seed, so that a student cannot take it from a link and ask for the answers.
func classKey(seed string) string {
	sum := sha256.Sum256([]byte("tactus class\n" + link.Folded(seed)))
	return fmt.Sprintf("%x", sum[:8])
}

// draws gives each named quantity a random number of its own, whatever else is drawn.
type draws string

func (d draws) bits(name string) uint64 {
	sum := sha256.Sum256([]byte(string(d) + "\n" + name))
	return binary.BigEndian.Uint64(sum[:])
}

func (d draws) between(name string, low, high float64) float64 {
	return low + float64((high-low)*float64(d.bits(name)>>11)/(1<<53)) // rounded, so that it is never fused
}

// about returns from 0.6 to 1 times a size, with either sign.
func (d draws) about(name string, size float64) float64 {
	return d.between(name, 0.6, 1) * size * float64(int(d.bits(name+" sign")&2)-1)
}

// mystery is one student's pulsar.
type mystery struct {
	source
	level   level
	effects []effect
	name    string
}

func checkExercise(e link.Exercise) error {
	known := slices.ContainsFunc(levels, func(l level) bool { return l.name == e.Level })
	for _, name := range e.Effects {
		known = known && slices.ContainsFunc(effects, func(e effect) bool { return e.name == name })
	}
	if !known {
		return link.ErrLater
	}
	return nil
}

func newMystery(e link.Exercise) (*mystery, error) {
	if err := checkExercise(e); err != nil {
		return nil, err
	}
	d := draws(e.Key + "\n" + link.Folded(e.Student))
	m := &mystery{name: fmt.Sprintf("Mystery-%04X", d.bits("name")>>48)}
	m.level = levels[slices.IndexFunc(levels, func(l level) bool { return l.name == e.Level })]
	m.effects = slices.DeleteFunc(slices.Clone(effects), func(hidden effect) bool {
		return !slices.Contains(e.Effects, hidden.name)
	})
	m.Seed = d.bits("noise")
	m.About = "The engine made this pulsar for “" + e.Student + "”, as seen from the centre of the Earth."

	spin := d.between("F0", 25, 200)
	noise := math.Round(1e3 / spin) // µs: a thousandth of a turn
	m.drawModels(d, spin)
	m.drawCampaigns(d, noise)
	if m.hides("outliers") {
		m.outliers = map[int]float64{}
		for i := range mysteryOutliers {
			name := "outlier " + strconv.Itoa(i)
			m.outliers[int(d.between(name, 0, 40))+40*(i+1)] = d.about(name+" size", 30*noise*1e-6)
		}
	}
	return m, nil
}

func (m *mystery) hides(name string) bool {
	return slices.ContainsFunc(m.effects, func(e effect) bool { return e.name == name })
}

// drawModels sizes each effect in turns, so that it stands well above the noise and never loses the pulse count.
func (m *mystery) drawModels(d draws, spin float64) {
	const (
		degreesPerSecond = 180 / math.Pi / 499 // the error in position that gives a yearly wave of one second
		dmPerSecond      = 230                 // that delays 800 MHz by a second more than 1400 MHz
	)
	common := []string{
		"PSRJ " + m.name, "PEPOCH " + decimal(mysteryStart), "POSEPOCH " + decimal(mysteryStart+mysteryDays/2),
		"NE_SW 0", "EPHEM DE440", "UNITS TDB", "CLK TT(TAI)", "CORRECT_TROPOSPHERE N", "MODE 1",
	}
	if m.level.numbered {
		common = append(common, "TRACK -2")
	}
	m.Truth, m.Model = slices.Clone(common), slices.Clone(common)
	truly := func(format string, args ...any) { m.Truth = append(m.Truth, fmt.Sprintf(format, args...)+" 1") }
	both := func(format string, value, miss float64) {
		truly(format, value)
		m.Model = append(m.Model, fmt.Sprintf(format, value+miss))
	}
	sky := m.level.sky / spin * degreesPerSecond
	both("F0 %.12f", spin, d.about("F0 error", m.level.spin))
	truly("F1 %.4e", -d.between("F1", 0.5, 1.5)*m.level.slowing)
	both("ELONG %.8f", d.between("ELONG", 5, 355), d.about("ELONG error", sky))
	both("ELAT %.8f", d.about("ELAT", 50), d.about("ELAT error", sky))
	both("DM %.4f", d.between("DM", 10, 120), d.about("DM error", 0.04/spin*dmPerSecond))
	m.Model = append(m.Model, "F1 0", "PMELONG 0", "PMELAT 0")
	if !m.level.numbered {
		m.Model = append(m.Model, "FINISH "+decimal(mysteryStart+12)+" 1")
	}
	if m.hides("motion") {
		truly("PMELONG %.2f", d.about("PMELONG", 4000/spin))
		truly("PMELAT %.2f", d.about("PMELAT", 4000/spin))
	}
	if m.hides("glitch") {
		truly("GLEP_1 %.1f", mysteryStart+mysteryDays*d.between("GLEP", 0.4, 0.7))
		truly("GLF0_1 %.3e", d.between("GLF0", 1e-8, 1.6e-8))
	}
	if m.hides("planet") {
		m.Truth = append(m.Truth, "BINARY ELL1", "EPS1 0", "EPS2 0")
		truly("PB %.3f", d.between("PB", 110, 170))
		truly("A1 %.3e", d.between("A1", 0.012, 0.02)/spin)
		truly("TASC %.3f", mysteryStart+d.between("TASC", 480, 620))
	}
}

// drawCampaigns observes as one does a new pulsar: daily at first, and then about every two weeks.
func (m *mystery) drawCampaigns(d draws, noise float64) {
	days := []float64{0, 1, 2, 4, 7, 11, 16, 22, 30, 40}
	for day := 52.0; day < mysteryDays-5; day += 14 {
		days = append(days, day+math.Round(d.between("day "+decimal(day), -4, 4)))
	}
	for _, day := range days {
		m.Observe = append(m.Observe, campaign{
			Site: "coe", Start: mysteryStart + day + 0.5, Every: 1, Count: 1,
			Frequencies: []float64{800, 1400}, Error: noise,
		})
	}
}

// measured lists the parameters that make up the answer.
func (m *mystery) measured() []string {
	names := []string{"F0", "F1", "ELONG", "ELAT", "DM"}
	for _, e := range m.effects {
		names = append(names, e.measured...)
	}
	return names
}
