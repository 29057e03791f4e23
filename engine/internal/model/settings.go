package model

import (
	"tactus/engine/internal/earth"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The settings of a par file.
var (
	PSRJ = &param.Decl{
		Name: "PSRJ", Aliases: []string{"PSR", "PSRB"}, Form: param.Word, Note: true,
		About: "The pulsar's name",
	}
	EPHVER = &param.Decl{
		Name: "EPHVER", Fixed: true, Choices: []string{"TEMPO1", "TEMPO2"},
		About: "Below 5, the defaults are tempo1's",
	}
	TEMPO1 = &param.Decl{
		Name: "TEMPO1", Form: param.Switch,
		About: "Alone on a line, makes the defaults tempo1's",
	}
	UNITS = &param.Decl{
		Name: "UNITS", Form: param.Word, Choices: []string{"TCB", "TDB", "SI"},
		About: "Time scale of the parameters (default TCB; TDB as tempo1, or if PINT wrote the file)",
	}
	TIMEEPH = &param.Decl{
		Name: "TIMEEPH", Form: param.Word, Choices: []string{"IF99", "FB90"},
		About: "Time ephemeris (default IF99; FB90 as tempo1, or if PINT wrote the file)",
	}
	T2CMETHOD = &param.Decl{
		Name: "T2CMETHOD", Form: param.Word, Choices: []string{"IAU2000B", "TEMPO"},
		About: "Model of the Earth's rotation (default IAU2000B; TEMPO as tempo1, which turns the troposphere off)",
	}
	DILATEFREQ = &param.Decl{
		Name: "DILATEFREQ", Form: param.Switch,
		About: "Whether the observing frequency is corrected for time dilation (default Y; N as tempo1)",
	}
	PlanetShapiro = &param.Decl{
		Name: "PLANET_SHAPIRO", Form: param.Switch,
		About: "Whether the planets' Shapiro delay is included (default Y; N as tempo1)",
	}
	NoShapiro = &param.Decl{
		Name: "NO_SS_SHAPIRO", Form: param.Switch,
		About: "Alone on a line, leaves out the solar system's Shapiro delay",
	}
	CorrectTropo = &param.Decl{
		Name: "CORRECT_TROPOSPHERE", Form: param.Switch,
		About: "Whether the tropospheric delay is included (default Y; N as tempo1, or if PINT wrote the file)",
	}
	EPHEM         = &param.Decl{Name: "EPHEM", Form: param.Word, About: "Planetary ephemeris (default DE405)"}
	EphemerisFile = &param.Decl{
		Name: "EPHEM_FILE", Aliases: []string{"EPH_FILE"}, Form: param.Word,
		About: "Planetary ephemeris by the name of its file, which must be at hand",
	}
	CLK = &param.Decl{
		Name: "CLK", Aliases: []string{"CLOCK"}, Form: param.Word,
		About: "Realisation of Terrestrial Time (default TT(TAI))",
	}
	ClockChain = &param.Decl{
		Name: "CLK_CORR_CHAIN", Form: param.Words,
		About: "Clock tables to prefer, by file name",
	}
	ECL = &param.Decl{
		Name: "ECL", Form: param.Word,
		Choices: []string{"IERS2003", "IERS2010", "IERS1992", "IAU2005", "IAU1976", "DE403", "DE405", "DEFAULT"},
		About:   "Obliquity of the ecliptic (default IERS2003; IERS1992 as tempo1)",
	}
	MODE = &param.Decl{
		Name: "MODE", Aliases: []string{"WEIGHT"}, Form: param.Switch,
		About: "1 weights the fit by the TOAs' uncertainties (default 0; 1 if PINT wrote the file)",
	}
	DMDATA = &param.Decl{
		Name: "DMDATA", Form: param.Switch,
		About: "Whether the DMs measured with wideband TOAs join the fit (default Y)",
	}
	START = &param.Decl{
		Name: "START", Form: param.Epoch, Note: true, Unit: "MJD", Dimension: siteTime,
		About: "With a fit flag of 1, earlier TOAs are left out",
	}
	FINISH = &param.Decl{
		Name: "FINISH", Form: param.Epoch, Note: true, Unit: "MJD", Dimension: siteTime,
		About: "With a fit flag of 1, later TOAs are left out",
	}
	TRACK = &param.Decl{
		Name: "TRACK", Fixed: true,
		About: "−2 takes the pulse numbers from -pn and -pnadd; above 0, follows the residuals over gaps of so many days",
	}
	IPERHARM = &param.Decl{
		Name: "IPERHARM", Fixed: true, Valid: &param.Range{Min: 1, Max: 1000}, ExampleValue: "2",
		About: "Number of equally spaced pulses in a turn, any of which a TOA may have timed",
	}
	REFPHS = &param.Decl{
		Name: "REFPHS", Form: param.Word, Choices: []string{"MEAN", "TZR"},
		About: "Whether the residuals are measured from their mean (the default) or from the TOA of phase zero",
	}
	TZRMJD = &param.Decl{
		Name: "TZRMJD", Form: param.Epoch, Note: true, Unit: "MJD", Dimension: siteTime,
		About: "Arrival time of a pulse of phase zero",
	}
	TZRFRQ = &param.Decl{
		Name: "TZRFRQ", Aliases: []string{"TZRFREQ"}, Form: param.Word, Note: true, Unit: "MHz",
		About: "Its observing frequency; 0 or inf is infinite",
	}
	TZRSITE = &param.Decl{Name: "TZRSITE", Form: param.Word, Note: true, About: "Its site"}
)

func settingDecls() []*param.Decl {
	return []*param.Decl{
		PSRJ, EPHEM, EphemerisFile, CLK, UNITS, MODE, TIMEEPH, T2CMETHOD, DILATEFREQ, PlanetShapiro, NoShapiro,
		CorrectTropo, ClockChain, ECL,
		EPHVER, TEMPO1, DMDATA, START, FINISH, TRACK, IPERHARM, REFPHS, TZRMJD, TZRFRQ, TZRSITE,
	}
}

// The records of a fit that are brought up to date when a par file is written.
var (
	NTOA  = note("NTOA", "Number of TOAs in the last fit")
	TRES  = note("TRES", "Its rms residual, µs")
	CHI2R = note("CHI2R", "Its reduced χ² and degrees of freedom")
)

func note(name, about string) *param.Decl {
	return &param.Decl{Name: name, Form: param.Words, Note: true, About: about}
}

func noteDecls() []*param.Decl {
	decls := []*param.Decl{
		NTOA, TRES, CHI2R, note("CHI2", "Its χ²"), note("DMRES", "Its rms residual in DM"),
		note("NITS", "Iterations for tempo2; a fit here always runs to convergence"),
		note("NPRNT", "How often tempo1 prints a residual"), note("RM", "Rotation measure, which does not bear on timing"),
		note("PHOFF", "PINT's constant offset; one is always fitted here"),
		note("PHASE0", "Another program's constant offset, in turns"),
		{Name: "COORD", Form: param.Word, Choices: []string{"J2000"}, Note: true, About: "tempo1's frame; B1950 is refused"},
		note("INFO", "Flag by which tempo1 groups its output"), note("DMX", "Length of tempo1's DMX ranges"),
	}
	for _, stem := range []string{"DMXEP_", "DMXF1_", "DMXF2_"} {
		d := note(stem, "Epoch or frequency limit of the TOAs in a DMX range")
		d.Numbering = param.Indexed
		decls = append(decls, d)
	}
	return decls
}

// Settings are the choices that a par file makes, with its mode's defaults filled in.
type Settings struct {
	geometry.Settings
	Tempo1        bool
	DilateFreq    bool
	Shapiro       bool
	Obliquity     float64 // radians
	WindDensity   float64 // when the file gives none, cm⁻³
	Dispersion    float64 // k_D, for frequencies in MHz
	Weighted      bool
	Wideband      bool
	PulseNumbers  bool
	TrackDays     float64 // the longest gap over which the residuals are followed from turn to turn
	PulsesPerTurn float64
	FromTZR       bool // residuals are measured from the TOA of phase zero
}

// defaults are the settings that hold where a par file is silent.
type defaults struct {
	scale, timeEphemeris, rotation, ecliptic string
	windDensity                              float64 // cm⁻³
	troposphere                              bool
}

func defaultsOf(tempo1, byPINT bool) defaults {
	d := defaults{
		scale: "TCB", timeEphemeris: "IF99", rotation: "IAU2000B", ecliptic: "IERS2003",
		windDensity: 4, troposphere: true,
	}
	if tempo1 {
		d = defaults{scale: "TDB", timeEphemeris: "FB90", rotation: "TEMPO", ecliptic: "IERS1992", windDensity: 9.961}
	}
	if byPINT {
		d.scale = "TDB"
		d.timeEphemeris = "FB90"
		d.windDensity = 0
		d.troposphere = false
	}
	return d
}

// ReadSettings takes the settings from a view.
func ReadSettings(view *param.View) Settings {
	tempo1 := view.Switch(TEMPO1, false)
	if version := view.Take(EPHVER); version.Given {
		tempo1 = version.Value < 5 && view.Set.Get(EPHVER).Word != "TEMPO2"
	}
	byPINT := view.Set.WrittenByPINT()
	fallback := defaultsOf(tempo1, byPINT)
	s := Settings{
		Settings: geometry.Settings{
			TDB:           view.Word(UNITS, fallback.scale) == "TDB",
			TimeEphemeris: view.Word(TIMEEPH, fallback.timeEphemeris),
			Clock:         view.Word(CLK, "TT(TAI)"),
			Chain:         view.Word(ClockChain, ""),
			Planets:       view.Switch(PlanetShapiro, !tempo1),
		},
		Tempo1:      tempo1,
		DilateFreq:  view.Switch(DILATEFREQ, !tempo1),
		Shapiro:     !view.Switch(NoShapiro, false),
		Obliquity:   obliquity(view.Word(ECL, fallback.ecliptic)),
		WindDensity: fallback.windDensity,
		Dispersion:  readDispersion(view),
		Weighted:    view.Switch(MODE, byPINT),
		Wideband:    view.Switch(DMDATA, true),
		FromTZR:     view.Word(REFPHS, "MEAN") == "TZR",
	}
	s.PulsesPerTurn = view.Take(IPERHARM).Or(1).Value
	s.Ephemeris = ephemerisOf(view)
	// What is not taken here is reported as having no effect.
	if view.Word(T2CMETHOD, fallback.rotation) == "TEMPO" {
		s.Rotation = earth.Tempo
	}
	line := view.Set.Get(CorrectTropo)
	troposphereOff := line != nil && !line.On()
	if s.Rotation != earth.Tempo || troposphereOff {
		s.Troposphere = view.Switch(CorrectTropo, fallback.troposphere)
	}
	if track := view.Set.Get(TRACK); track != nil && (track.Value.Float64() == -2 || track.Value.Float64() >= 0) {
		s.PulseNumbers = view.Take(TRACK).Value == -2
		s.TrackDays = max(view.Take(TRACK).Value, 0)
	}
	return s
}

// ephemerisOf takes EPHEM and EPHEM_FILE. As in tempo2, the later line counts.
func ephemerisOf(view *param.View) string {
	name := view.Word(EPHEM, "DE405")
	file := view.Word(EphemerisFile, name)
	if view.Set.Slot(EphemerisFile, 0) > view.Set.Slot(EPHEM, 0) {
		return file
	}
	return name
}

// StatesScale reports whether a par file says, by any line, which time scale it is in. PINT's header does,
// since it works in TDB alone.
func StatesScale(set *param.Set) bool {
	return set.Get(UNITS) != nil || set.Get(EPHVER) != nil || set.Get(TEMPO1) != nil || set.WrittenByPINT()
}

func obliquity(name string) float64 {
	arcseconds := map[string]float64{
		"IERS2003": 84381.4059, "DEFAULT": 84381.4059, "IERS2010": 84381.406, "IAU2005": 84381.406,
		"IERS1992": 84381.412, "DE403": 84381.412, "IAU1976": 84381.448, "DE405": 84381.40578,
	}
	return arcseconds[name] * units.Arcsecond
}
