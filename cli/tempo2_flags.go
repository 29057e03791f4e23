package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"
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

// ignore adds flags that are accepted and have no effect here. Each takes the given number of values.
func (flags tempo2Flags) ignore(values int, names string) tempo2Flags {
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
		l.plugin = strings.ToLower(words[0])
		l.graphical = graphical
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
	flags.ignore(1, "-nobs -ntoa -npsr -machine")
	flags.ignore(0, "-qrfit -svdfit -noaccel -oldfit -newfit -veryfast -model -allglitch")
	return flags.ignore(0, "-debug -tcheck -nowarnings -allinfo -displayversion")
}

// pluginFlags returns those that one plug-in takes.
func (l *tempo2Line) pluginFlags(plugin string) tempo2Flags {
	switch plugin {
	case "plk":
		return l.plkFlags()
	case "splk":
		return tempo2Flags{}.ignore(0, "-overlay")
	case "fake":
		return l.fakeFlags()
	case "publish":
		return tempo2Flags{"-efac": l.optionFlag("sigmas")}.ignore(0, "-nohead")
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
		"-colour": flagThat(1, func(words []string) { l.figureOptions["by"] = "flag:" + strings.TrimPrefix(words[0], "-") }),
		"-xplot": flagThat(1, func(words []string) {
			if axes[words[0]] != "" {
				l.figureOptions["x"] = axes[words[0]]
			}
		}),
		"-yplot":      flagThat(1, func(words []string) { l.figureOptions["prefit"] = fmt.Sprint(words[0] == "1") }),
		"-saveonquit": flagThat(1, func(words []string) { l.outPar, l.outTim = words[0]+".par", words[0]+".tim" }),
		"-newpars":    flagThat(0, func([]string) { l.outPar = "new.par" }),
	}
	flags.ignore(0, "-showchisq -nophase -publish -image -nohead -ms -us -ns -min -period")
	return flags.ignore(1, "-menu -setup -bands -mode -record").ignore(2, "-lockx -locky")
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
