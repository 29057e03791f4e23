package plan

import (
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// AsTempo1 does what the flag -tempo1 asks: it gives a model tempo1's defaults. As in tempo2,
// a model that has an EPHVER stays as it is, so folding software may pass the flag for any file.
func AsTempo1(m *engine.Model) (*engine.Model, diag.Warnings, error) {
	if version, stated := m.Parameter("EPHVER"); stated {
		if version.Number.Float64() < 5 && !strings.EqualFold(version.Value, "TEMPO2") {
			return m, nil, nil
		}
		note := diag.Pos{}.Warn(diag.FlagOverruled,
			"the par file has EPHVER %s, so -tempo1 has no effect, as in tempo2; --set EPHVER=2 would force it", version.Value)
		return m, diag.Warnings{note.As(diag.Note)}, nil
	}
	var warnings diag.Warnings
	if lines := linesAgainstTempo1(m); lines != nil {
		warnings.Add(diag.Pos{}.Warn(diag.FlagOverruled,
			"-tempo1 sets only the defaults, so the par file keeps %s; tempo2 would override that, and give other results",
			text.List(lines)).As(diag.Caution))
	}
	m, err := m.Set("EPHVER", "2")
	return m, warnings, err
}

// Tempo1Wind is tempo1's density of the solar wind at 1 AU, in cm⁻³.
const Tempo1Wind = 9.961

// Tempo1Methods lists the lines that state tempo1's time scale and methods.
func Tempo1Methods() [][2]string {
	return [][2]string{
		{"UNITS", "TDB"}, {"TIMEEPH", "FB90"}, {"T2CMETHOD", "TEMPO"},
		{"DILATEFREQ", "N"}, {"PLANET_SHAPIRO", "N"}, {"CORRECT_TROPOSPHERE", "N"},
	}
}

// linesAgainstTempo1 returns the lines of a model that tempo2 overrides when it emulates tempo1.
func linesAgainstTempo1(m *engine.Model) (lines []string) {
	for _, method := range Tempo1Methods() {
		p, stated := m.Parameter(method[0])
		if !stated {
			continue
		}
		agrees := strings.EqualFold(p.Value, method[1])
		if method[1] == "N" {
			agrees = p.Value != "" && !slices.Contains([]byte("1Yy"), p.Value[0])
		}
		if !agrees {
			lines = append(lines, p.Name+" "+p.Value)
		}
	}
	if wind, stated := m.Parameter("NE_SW"); stated && wind.Number.Float64() != Tempo1Wind {
		lines = append(lines, "NE_SW "+wind.Value)
	}
	return lines
}
