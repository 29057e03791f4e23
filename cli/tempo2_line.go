package cli

import (
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// tempo2Line is a command line in tempo2's style.
type tempo2Line struct {
	pairs [][2]string // par and tim; the tim may be ""
	rest  []string    // our own --flags, and words that follow no flag

	// Changes to the model.
	tempo1, nofit, nojump     bool
	set, free                 []string
	epoch, last, global, name string
	clock, clockDir           string

	// The choice of TOAs.
	pass, filter                       []string
	selectFile, deleteFile, modifyFile string

	// The outputs.
	norescale, residuals, reminder bool
	outPar, outTim, outFile        string
	pred, polyco, polycoPrefix     string
	version                        bool

	plugin        string
	graphical     bool              // the plug-in came from -gr
	options       map[string]string // for the plug-in's tool
	figureOptions map[string]string // options that change only its figure
	device        string            // where its figure goes, as PGPLOT names it
	fake          map[string][]string
}

// isTempo2 reports whether a command line is tempo2's: it names no command, and has a flag
// with one dash or a lone tim file.
func isTempo2(args []string, commands []string) bool {
	for _, arg := range args {
		if slices.Contains(commands, arg) || strings.HasPrefix(arg, "__") { // the last is for shell completion
			return false
		}
		if isTempo2Flag(arg) && arg != "-h" {
			return true
		}
	}
	return len(args) == 1 && strings.HasSuffix(args[0], ".tim")
}

func isTempo2Flag(arg string) bool { return len(arg) > 1 && arg[0] == '-' && arg[1] != '-' }

func parseTempo2(args []string) (*tempo2Line, error) {
	l := &tempo2Line{options: map[string]string{}, figureOptions: map[string]string{}, fake: map[string][]string{}}
	plugin := pluginOf(args)
	flags := l.flags()
	maps.Copy(flags, l.pluginFlags(plugin))
	for len(args) > 0 {
		written := args[0]
		name := strings.ToLower(written)
		args = args[1:]
		flag, known := flags[name]
		_, err := text.Number(name)
		isNumber := err == nil
		switch {
		case !isTempo2Flag(name) || isNumber:
			l.rest = append(l.rest, written)
			continue
		case !known:
			return nil, refusal(written, plugin, slices.Sorted(maps.Keys(flags)))
		case len(args) < flag.values:
			return nil, usagef("%s needs %s", written, format.Count(flag.values, "value"))
		}
		if err := flag.apply(args[:flag.values]); err != nil {
			return nil, err
		}
		args = args[flag.values:]
		if name == "-f" {
			args = l.takeFiles(args, plugin)
		}
	}
	return l, nil
}

// pluginOf looks ahead for the plug-in, whose flags may come before its name.
func pluginOf(args []string) string {
	at := slices.IndexFunc(args, func(arg string) bool {
		return strings.EqualFold(arg, "-gr") || strings.EqualFold(arg, "-output")
	})
	if at < 0 || at+1 == len(args) {
		return ""
	}
	return strings.ToLower(args[at+1])
}

// takeFiles takes what follows "-f PAR": a tim file or, for fake, more par files.
func (l *tempo2Line) takeFiles(args []string, plugin string) (rest []string) {
	isFile := func() bool { return len(args) > 0 && !strings.HasPrefix(args[0], "-") }
	for plugin == "fake" && isFile() && !looksLikeTim(args[0]) {
		l.pairs = append(l.pairs, [2]string{args[0]})
		args = args[1:]
	}
	if !isFile() {
		return args
	}
	l.pairs[len(l.pairs)-1][1] = args[0]
	return args[1:]
}

// addSetting takes a position that is a plain number to be in radians, as tempo2 does.
func (l *tempo2Line) addSetting(values []string) error {
	name, value := strings.ToUpper(values[0]), values[1]
	halfTurn := map[string]float64{"RAJ": 12 * 3600, "DECJ": 180 * 3600}[name] // in its seconds
	if radians, err := dd.Parse(value); halfTurn != 0 && err == nil {
		value = ""
		if radians.Float64() < 0 {
			value = "-"
			radians = radians.Neg()
		}
		if radians.Float64() > 2*math.Pi {
			return usagef("-set %s takes radians, or a position with colons", name)
		}
		value += format.Sexagesimal(radians.MulFloat(halfTurn).DivFloat(math.Pi), 11)
	}
	l.set = append(l.set, name+"="+value)
	return nil
}

// addAllPairs takes each par file of the working folder that has a tim file of the same name.
func (l *tempo2Line) addAllPairs([]string) error {
	pars, _ := filepath.Glob("*.par") // the patterns are sound
	tims, _ := filepath.Glob("*.tim")
	for _, par := range pars {
		tim := withExtension(par, ".tim")
		if slices.Contains(tims, tim) {
			l.pairs = append(l.pairs, [2]string{par, tim})
		}
	}
	if l.pairs == nil {
		return usagef("-allParTim finds no par file with a tim file of the same name")
	}
	return nil
}

func withExtension(name, extension string) string {
	return strings.TrimSuffix(name, filepath.Ext(name)) + extension
}

// takeBareFiles takes the words that follow no flag: a tim file, and perhaps a par file before it.
// If there is no par file, it has the tim file's name.
func (l *tempo2Line) takeBareFiles(words []string) error {
	switch last := len(l.pairs) - 1; {
	case len(words) == 0:
	case len(words) == 1 && last < 0:
		l.pairs = [][2]string{{withExtension(words[0], ".par"), words[0]}}
	case len(words) == 2 && last < 0:
		l.pairs = [][2]string{{words[0], words[1]}}
	case len(words) == 1 && l.pairs[last][1] == "":
		l.pairs[last][1] = words[0]
	default:
		return usagef("%.40q follows no flag that takes it", words[len(words)-1])
	}
	return nil
}

func (l *tempo2Line) predicts() bool { return l.pred != "" || l.polyco != "" }

// saves reports whether a flag asks for a file that comes of a fit.
func (l *tempo2Line) saves() bool { return l.outPar != "" || l.outTim != "" || l.residuals }

func (l *tempo2Line) isTemplate() bool { return l.plugin == "general" || l.plugin == "general2" }

// check refuses flags that would otherwise do nothing.
func (l *tempo2Line) check() error {
	hasTemplate := l.options["string"] != "" || l.options["file"] != "" || l.outFile != ""
	predictsTwice := l.pred != "" && l.polyco != ""
	hasOtherOutput := predictsTwice || l.plugin != "" || l.saves()
	switch {
	case hasTemplate && !l.isTemplate():
		return usagef("-s, -file and -outfile go with -output general or general2")
	case l.predicts() && (len(l.pairs) != 1 || hasOtherOutput):
		return usagef("give -pred or -polyco with one -f PAR, and no other output")
	case l.norescale && slices.Contains([]string{"publish", "basic"}, l.plugin):
		return usagef("%s scales the uncertainties; use -norescale -newpar, then `tactus %[1]s new.par`", l.plugin)
	}
	return nil
}
