package tim

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/flagscan"
	"tactus/internal/base/text"
)

// commands is the state of the commands that hold for their own file only.
// A limit or an override that is not positive is off.
type commands struct {
	time                             float64 // seconds
	efac, equad, sigma, eset, efloor float64 // µs, but for efac
	emin, emax                       float64 // µs
	fmin, fmax                       float64 // MHz
}

func noCommands() *commands { return &commands{efac: 1} }

// setting is a command that replaces one number, and the value that turns it off.
type setting struct {
	name  string
	value *float64
	off   string
}

func (c *commands) settings() []setting {
	return []setting{
		{"EFAC", &c.efac, "1"}, {"EQUAD", &c.equad, "0"}, {"SIGMA", &c.sigma, "0"}, {"ESET", &c.eset, "-1"},
		{"EFLOOR", &c.efloor, "-1"}, {"EMIN", &c.emin, "-1"}, {"EMAX", &c.emax, "-1"},
		{"FMIN", &c.fmin, "-1"}, {"FMAX", &c.fmax, "-1"},
	}
}

// linesTo returns the command lines that turn c into next.
func (c *commands) linesTo(next *commands) []string {
	var lines []string
	if next.time != c.time {
		lines = append(lines, "TIME "+formatNumber(next.time-c.time))
	}
	before := c.settings()
	for i, s := range next.settings() {
		switch *s.value {
		case *before[i].value:
		case 0:
			lines = append(lines, s.name+" "+s.off)
		default:
			lines = append(lines, s.name+" "+formatNumber(*s.value))
		}
	}
	return lines
}

// warnIncludeScope reports the commands that are in force at an INCLUDE.
func (s *source) warnIncludeScope() {
	const cancelled = 1e-12 // seconds: the rounding of TIME lines that add up to 0
	state := *s.commands
	if math.Abs(state.time) < cancelled {
		state.time = 0
	}
	inForce := noCommands().linesTo(&state)
	if inForce == nil {
		return
	}
	s.file.Warnings.Add(s.pos.Warn(diag.IncludeScope, "an included file is read without %s, as in tempo2; "+
		"to carry a command into it, as tempo1 and PINT do, repeat the command there", text.List(inForce)))
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

var commandNames = []string{
	"FORMAT", "MODE", "INCLUDE", "SKIP", "NOSKIP", "END", "TIME", "PHASE", "JUMP", "INFO", "T2EFAC", "T2EQUAD",
	"GLOBAL_EFAC", "PROFILE_DIR", "EFAC", "EQUAD", "SIGMA", "ESET", "EFLOOR", "EMIN", "EMAX", "FMIN", "FMAX",
}

// obey carries out a command. name is one of commandNames.
func (s *source) obey(name, rest, line string) error {
	argument, _ := text.Field(rest)
	switch name {
	case "FORMAT":
		if argument != "1" {
			return errors.New("only FORMAT 1 is known")
		}
		return nil
	case "INCLUDE":
		return s.include(argument)
	case "END":
		s.ended = true
		s.keep("C " + line)
		return nil
	case "PHASE": // written anew from each TOA's Turns
		turns, err := text.Number(argument)
		s.turns += turns
		return err
	case "JUMP": // written anew from each TOA's Jump
		s.inJump = !s.inJump
		if s.inJump {
			s.jumps++
		}
		return nil
	}
	s.keep(line)
	switch name {
	case "SKIP", "NOSKIP":
		s.skipping = name == "SKIP"
	case "INFO":
		s.info = argument
	case "PROFILE_DIR": // only names where the profiles are
	case "T2EFAC", "T2EQUAD":
		return s.addScale(name, strings.Fields(rest))
	default:
		value, err := text.Number(argument)
		if err != nil {
			return err
		}
		return s.setNumber(name, value)
	}
	return nil
}

func (s *source) setNumber(name string, value float64) error {
	switch {
	case name == "MODE" && value != 0 && value != 1:
		return errors.New("the value must be 0 or 1")
	case name == "MODE":
		s.file.Weighted = new(value == 1)
		return nil
	case strings.HasSuffix(name, "EFAC") && value <= 0:
		return errors.New("the factor must be positive")
	case name == "GLOBAL_EFAC":
		s.file.Scales = append(s.file.Scales, Scale{Factor: value})
		return nil
	}
	next := *s.commands // earlier TOAs point to the old state
	if name == "TIME" {
		next.time += value
	}
	for _, setting := range next.settings() {
		if setting.name == name {
			*setting.value = max(value, 0)
		}
	}
	s.commands = &next
	return nil
}

func (s *source) addScale(name string, words []string) error {
	if len(words) < 3 || !flagscan.IsName(words[0]) {
		return fmt.Errorf("write it as %s -flag value number", name)
	}
	if len(words) > 4 && flagscan.IsName(words[2]) { // as when a flag was replaced by several all through a file
		s.file.Warnings.Add(s.pos.Warn(diag.DoubtedLine,
			"%s takes one flag, so the last on each line selects its TOAs; tempo2 misreads such a line", name))
	}
	for len(words) > 4 && flagscan.IsName(words[2]) {
		words = words[2:]
	}
	value, err := text.Number(words[2])
	scale := Scale{Flag: Flag{words[0][1:], words[1]}, Factor: 1, Added: value}
	if name == "T2EFAC" {
		scale.Factor, scale.Added = value, 0
		if err == nil && value <= 0 {
			return errors.New("the factor must be positive")
		}
	}
	s.file.Scales = append(s.file.Scales, scale)
	return err
}
