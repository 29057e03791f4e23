package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/engine/tools"
	"tactus/internal/base/text"
)

// tempo2Flag is one flag, and what to do with the words that follow it.
type tempo2Flag struct {
	values int
	apply  func(values []string) error
}

// tempo2Flags are flags by their names in lower case.
type tempo2Flags map[string]tempo2Flag

func flagThat(values int, does func(values []string)) tempo2Flag {
	return tempo2Flag{values, func(values []string) error {
		does(values)
		return nil
	}}
}

func wordFlag(to *string) tempo2Flag { return flagThat(1, func(words []string) { *to = words[0] }) }

func switchFlag(to *bool) tempo2Flag { return flagThat(0, func([]string) { *to = true }) }

func listFlag(to *[]string) tempo2Flag {
	return flagThat(1, func(words []string) { *to = append(*to, strings.Fields(words[0])...) })
}

// idle adds flags that have nothing to change here, each with so many values.
func (flags tempo2Flags) idle(values int, names string) tempo2Flags {
	for _, name := range strings.Fields(names) {
		flags[name] = flagThat(values, func([]string) {})
	}
	return flags
}

func (l *tempo2Line) optionFlag(name string) tempo2Flag {
	return flagThat(1, func(words []string) { l.options[name] = words[0] })
}

func (l *tempo2Line) pluginFlag(graphical bool) tempo2Flag {
	return tempo2Flag{1, func(words []string) error {
		if l.plugin != "" {
			return usagef("give one -output or -gr")
		}
		l.plugin, l.graphical = strings.ToLower(words[0]), graphical
		return nil
	}}
}

// flags returns those that tempo2 takes with any plug-in or none.
func (l *tempo2Line) flags() tempo2Flags {
	flags := tempo2Flags{
		"-f":         flagThat(1, func(words []string) { l.pairs = append(l.pairs, [2]string{words[0]}) }),
		"-allpartim": {0, l.addAllPairs},

		"-set":    {2, l.addSetting},
		"-fit":    listFlag(&l.free),
		"-nofit":  switchFlag(&l.nofit),
		"-nojump": switchFlag(&l.nojump),
		"-tempo1": switchFlag(&l.tempo1),
		"-epoch":  wordFlag(&l.epoch),
		"-last":   wordFlag(&l.last),
		"-global": wordFlag(&l.global),
		"-name":   wordFlag(&l.name),
		"-clock":  wordFlag(&l.clock),
		"-clkdir": wordFlag(&l.clockDir),

		"-pass":   listFlag(&l.pass),
		"-filter": listFlag(&l.filter),
		"-select": wordFlag(&l.selectFile),
		"-del":    wordFlag(&l.deleteFile),
		"-modify": wordFlag(&l.modifyFile),

		"-norescale":   switchFlag(&l.norescale),
		"-newpar":      flagThat(0, func([]string) { l.outPar = "new.par" }),
		"-outpar":      wordFlag(&l.outPar),
		"-writetim":    flagThat(0, func([]string) { l.outTim = "out.tim" }),
		"-residuals":   switchFlag(&l.residuals),
		"-reminder":    switchFlag(&l.reminder),
		"-pred":        wordFlag(&l.pred),
		"-polyco":      wordFlag(&l.polyco),
		"-polyco_file": wordFlag(&l.polycoPrefix),

		"-output":  l.pluginFlag(false),
		"-gr":      l.pluginFlag(true),
		"-s":       l.optionFlag("string"),
		"-file":    l.optionFlag("file"),
		"-outfile": wordFlag(&l.outFile),

		"-v":       switchFlag(&l.version),
		"-version": switchFlag(&l.version),
		"-h":       flagThat(0, func([]string) { l.rest = append(l.rest, "--help") }),
	}
	// These size tempo2's arrays, choose its linear algebra or set how much it logs.
	flags.idle(1, "-nobs -ntoa -npsr -machine")
	flags.idle(0, "-qrfit -svdfit -noaccel -oldfit -newfit -veryfast -model -allglitch")
	return flags.idle(0, "-debug -tcheck -nowarnings -allinfo -displayversion")
}

// pluginFlags returns those that one plug-in takes.
func (l *tempo2Line) pluginFlags(plugin string) tempo2Flags {
	switch plugin {
	case "plk":
		return l.plkFlags()
	case "splk":
		return tempo2Flags{}.idle(0, "-overlay")
	case "fake":
		return l.fakeFlags()
	case "publish":
		return tempo2Flags{"-efac": l.optionFlag("sigmas")}.idle(0, "-nohead")
	case "matrix":
		return tempo2Flags{"-tol": l.optionFlag("above"), "-param": l.optionFlag("parameters")}
	}
	return nil
}

func (l *tempo2Line) plkFlags() tempo2Flags {
	axes := map[string]string{
		"4": "orbital_phase", "5": "serial", "6": "day_of_year", "7": "freq",
		"8": "err", "10": "year", "11": "elevation",
	}
	flags := tempo2Flags{
		"-grdev":  wordFlag(&l.device),
		"-colour": flagThat(1, func(words []string) { l.looks["by"] = "flag:" + strings.TrimPrefix(words[0], "-") }),
		"-xplot": flagThat(1, func(words []string) {
			if axes[words[0]] != "" {
				l.looks["x"] = axes[words[0]]
			}
		}),
		"-yplot":      flagThat(1, func(words []string) { l.looks["prefit"] = fmt.Sprint(words[0] == "1") }),
		"-saveonquit": flagThat(1, func(words []string) { l.outPar, l.outTim = words[0]+".par", words[0]+".tim" }),
		"-newpars":    flagThat(0, func([]string) { l.outPar = "new.par" }),
	}
	flags.idle(0, "-showchisq -nophase -publish -image -nohead -ms -us -ns -min -period")
	return flags.idle(1, "-menu -setup -bands -mode -record").idle(2, "-lockx -locky")
}

// refusal says what to use in place of a flag that is not taken.
func refusal(flag, plugin string, known []string) error {
	const (
		redNoise = "give the noise in the par file, as TNRedAmp, TNRedGam and TNRedC"
		eachDM   = "give DMX ranges in the par file, or each TOA's DM as its flag -dm"
		inGo     = "compiled plug-ins do not load; a tool of your own is written in Go"
	)
	advice := map[string]string{
		"-dcf": redNoise, "-dcm": redNoise, "-chol": redNoise, "-setdm": eachDM, "-trimonly": eachDM,
		"-gr2": inGo, "-fitfunc": inGo,
		"-splug":    "use -select FILE",
		"-list":     "use `tactus list PAR TIM`",
		"-pre":      "use -nofit, or {pre} with -output general2",
		"-simulate": "use -gr fake, with WAVE lines in the par file",
		"-jbo":      "convert the file to FORMAT 1",
		"-test":     "use --data $TEMPO2_TEST",
		"-writeres": "use `tactus residuals --columns residual,whitened,red_noise` for the residuals, " +
			"`tactus matrix` for the covariance, and {d_NAME} with -output general2 for the design matrix",
		"plk -replay":      "use -fit, -select and -saveonquit for what the keys did",
		"publish -compare": "use `tactus compare PAR PAR TIM`",
		"publish -dist_tc": "add the distance to table.tex",
		"publish -dist_cl": "add the distance to table.tex",
		"matrix -result":   "use --table global, matrix or pairs",
	}
	name := strings.ToLower(flag)
	for _, key := range []string{name, plugin + " " + name} {
		if advice[key] != "" {
			return usagef("tempo2's flag %s is not supported: %s", flag, advice[key])
		}
	}
	for _, other := range []string{"plk", "splk", "fake", "publish", "matrix"} {
		if _, takes := new(tempo2Line).pluginFlags(other)[name]; takes && plugin == "" {
			return usagef("tempo2's flag %s is not supported without its plug-in, %s", flag, other)
		}
	}
	list := "`tactus -H` lists those that are"
	if plugin != "" && pluginFiles()[plugin].name == "" {
		list = "`tactus " + plugin + " --help` lists the tool's own, which may be mixed in"
	}
	return usagef("tempo2's flag %.40s is not supported (%s)%s", flag, list, text.Suggest(name, known))
}

// findPlugin returns the tool that stands for a plug-in of tempo2's, or says what to use in its place.
// One that only writes a file needs no tool.
func (s *session) findPlugin(name string) (tools.Tool, error) {
	if name == "" || pluginFiles()[name].name != "" {
		return tools.Tool{}, nil
	}
	tool, err := s.findTool(name)
	if err == nil {
		return tool, nil
	}
	for names, advice := range map[string]string{
		"stridefit2 glitch":                       "`tactus stridefit`",
		"averagedata":                             "`tactus plk --average DAYS --table points`",
		"bary":                                    "{bat} with -output general2",
		"designmatrix":                            "{d_NAME} with -output general2",
		"storetndm":                               "{tndm} with -output general2",
		"angle":                                   "{solarangle} with -output general2",
		"dm calcdme autodm":                       "`tactus fit --dm-epochs DAYS`",
		"spectrum cholspectra sigmaz":             "`tactus spectral`",
		"efacequad checkwhite fixdata":            "`tactus errors`",
		"plotmany quickplot":                      "-gr splk",
		"comparedsets comparebackends":            "`tactus compareres`",
		"addred simrednoise simuldm":              "`tactus fake` with --red-amplitude or --dm-amplitude",
		"photons fermi glast":                     "tempo2 or PINT, since event files are not read",
		"temponest spectralmodel autospectralfit": "a noise analysis elsewhere, and give its TN lines in the par file",
	} {
		if slices.Contains(strings.Fields(names), name) {
			return tool, fmt.Errorf("tempo2's plug-in %s is not supported: use %s", name, advice)
		}
	}
	return tool, fmt.Errorf("-output or -gr: %w; `tactus --help` lists the tools", err)
}

// tempo2Help lists the flags that are taken.
func tempo2Help() string {
	l := new(tempo2Line)
	list := func(flags tempo2Flags) string { return strings.Join(slices.Sorted(maps.Keys(flags)), " ") }
	help := "Tactus takes tempo2's command line, such as: tactus -f PAR TIM -newpar"
	help += "\n\nThese flags are taken: " + list(l.flags())
	for _, plugin := range []string{"plk", "fake", "publish", "matrix"} {
		help += "\n\nWith " + plugin + ": " + list(l.pluginFlags(plugin))
	}
	return wrap(help)
}
