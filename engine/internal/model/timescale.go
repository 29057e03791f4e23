package model

import (
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/internal/base/text"
)

// warnUnstatedScale reports a file that leaves its time scale to the default, TCB, and bears the marks of
// tempo1 or PINT, whose default is TDB. The two scales differ in rate by half a second a year.
func (c *Checked) warnUnstatedScale() {
	if c.WrittenByPINT() && c.Get(UNITS) == nil && !c.Settings.Tempo1 {
		c.Warnings.Add(c.Pos().Warn(diag.PINTMeaning,
			"there is no UNITS line, and PINT wrote this file, so it counts as TDB; tempo2 would take TCB").As(diag.Note))
	}
	if StatesScale(c.Set) {
		return
	}
	const message = "there is no UNITS line, so the file counts as TCB; but it looks like %s (%s), whose values are in TDB"
	byPINT := marks(c.File(), markOfPINT)
	if byPINT == nil && c.Dialect() != param.Tempo2 {
		byPINT = []string{"keys that only PINT has"}
	}
	byTempo1 := marks(c.File(), markOfTempo1)
	if c.Get(NTOA) != nil || c.Get(TZRMJD) != nil { // a program wrote it
		byTempo1 = append(byTempo1, marks(c.File(), markOfFortran)...)
	}
	switch {
	case byPINT != nil:
		c.Warnings.Add(c.Pos().Warn(diag.LooksTDB, message, "PINT's", text.List(byPINT)).As(diag.Serious))
	case byTempo1 != nil:
		c.Warnings.Add(c.Pos().Warn(diag.LooksTempo1, message, "tempo1's", text.List(byTempo1)).As(diag.Serious))
	}
}

// marks lists the first few different marks that a file's lines bear.
func marks(file *par.File, markOf func(par.Line) string) (found []string) {
	const enough = 3
	for _, line := range file.Lines {
		mark := markOf(line)
		if mark != "" && len(found) < enough && !slices.Contains(found, mark) {
			found = append(found, mark)
		}
	}
	return found
}

// markOfPINT knows the keys that tempo2 and tempo1 do not write.
func markOfPINT(line par.Line) string {
	if slices.Contains([]string{"CLOCK", "PHOFF", "DMRES"}, line.Key) {
		return line.Key
	}
	return ""
}

// markOfTempo1 knows the keys and clocks that tempo2 does not write, and the settings that
// it writes only for a file in tempo1's manner.
func markOfTempo1(line par.Line) string {
	value := ""
	if len(line.Fields) > 0 {
		value = strings.ToUpper(line.Fields[0])
	}
	oldClocks := []string{"UTC(NIST)", "UTC(BIPM)", "UTC(PTB)", "PTB", "AT1", "UNCORR"}
	switch {
	case slices.Contains([]string{"NPRNT", "COORD", "SOLARN0"}, line.Key):
		return line.Key
	case line.Key == "CLK" && slices.Contains(oldClocks, value),
		line.Key == "TIMEEPH" && value == "FB90",
		line.Key == "T2CMETHOD" && value == "TEMPO":
		return line.Key + " " + value
	case strings.HasPrefix(line.Key, "DMXEP_"):
		return "DMXEP"
	}
	return ""
}

func markOfFortran(line par.Line) string {
	for _, field := range line.Fields {
		_, err := text.Number(field)
		if err == nil && strings.Contains(field, "D") {
			return "exponents written with D"
		}
	}
	return ""
}
