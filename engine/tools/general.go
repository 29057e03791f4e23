package tools

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
	"tactus/internal/tempo2"
)

func generalTool() Tool {
	return Tool{
		Name:    "general",
		Summary: "Write the fitted parameters in a format of your own",
		About: "The format is that of tempo2's general. For any parameter, `{F0_v}` is its value, `{F0_e}` its " +
			"uncertainty, `{F0_p}` both as in a paper, `{F0_l}` its name and `{F0_f}` its name and unit. With `ALL` " +
			"for the parameter, the line is written for each. `{name}`, `{nobs}`, `{tspan}` (days), `{prerms}` and " +
			"`{postrms}` (µs) describe the fit.\n\n" +
			"`{ERRMULT 2}` scales the uncertainties, `{NULL x}` prints x for a parameter that the model lacks, " +
			"`{RAD}` gives RAJ and DECJ in radians until `{NORAD}`, and `{UNITS}` gives F1 in units of 1e-15 and F2 " +
			"in 1e-24. " +
			templateAbout,
		Example: `tactus general psr.par psr.tim --string '{ALL_l} {ALL_p}\n'`,
		Needs:   OnePulsar,
		Options: templateOptions(`{ALL_l} {TAB 16}{ALL_p}\n`),
		run:     runGeneral,
	}
}

func runGeneral(ctx context.Context, in *input) (*Report, error) {
	lines, err := in.templateLines()
	if err != nil {
		return nil, err
	}
	report := &Report{Title: titleFor("Parameters", in.Model)}
	res, err := in.templateResiduals(ctx, report)
	if err != nil {
		return nil, err
	}
	const defaultDigits = 14
	g := &generalWriter{templateWriter: in.templateWriter(defaultDigits, report), table: res, model: res.pulsar.Model()}
	numeric := slices.DeleteFunc(res.parameters(), func(p engine.Parameter) bool {
		return p.Group == param.GroupSettings || p.Group == param.GroupNotes || p.Selector != "" || !isNumeric(p)
	})
	if g.asTempo2 {
		isWord := func(p engine.Parameter) bool { return !isNumeric(p) }
		numeric = slices.DeleteFunc(tempo2Rows(in.Model, g.model), isWord)
	}
	for _, line := range lines {
		each := numeric
		namesAll := func(p templatePiece) bool {
			return p.command && strings.HasPrefix(strings.ToUpper(p.text), "ALL_")
		}
		if !slices.ContainsFunc(line.pieces, namesAll) {
			each = []engine.Parameter{{}}
		}
		for _, p := range each {
			err := g.expand(line, func(name string) (string, error) { return g.lookUp(name, p) })
			if err != nil {
				return nil, err
			}
		}
	}
	report.Files = []File{{Name: fileFor(in.Model, "-general.txt"), Content: g.out.String()}}
	return report, nil
}

// generalWriter fills in the names of general.
type generalWriter struct {
	*templateWriter
	table *residualTable
	model *engine.Model
}

// lookUp returns the text of a name. each is what ALL stands for.
func (w *generalWriter) lookUp(name string, each engine.Parameter) (string, error) {
	res, model := w.table, w.model
	rms := cFormat{verb: 'g', precision: 3}
	switch strings.ToLower(name) {
	case "name":
		return model.Name(), nil
	case "nobs":
		return strconv.Itoa(len(res.Index)), nil
	case "tspan":
		return format.Fixed(slices.Max(res.dates)-slices.Min(res.dates), 3), nil
	case "prerms":
		return rms.format(dd.New(res.prefit().RMS * 1e6)), nil
	case "postrms":
		return rms.format(dd.New(res.RMS * 1e6)), nil
	}
	end := len(name) - 2
	if end < 1 || name[end] != '_' || !strings.Contains("veplfVEPLF", name[end+1:]) {
		return "", w.unknown(name, errors.New("general has no such name; a parameter's ends in _v, _e, _p, _l or _f"))
	}
	p, has := model.Parameter(tempo2.InFrameOf(model, name[:end]))
	if strings.EqualFold(name[:end], "ALL") {
		p, has = each, true
	}
	if !has {
		if err := checkParameterName(name[:end]); err != nil {
			return "", w.unknown(name, err)
		}
		return w.null, nil
	}
	return w.parameter(p, strings.ToLower(name[end+1:])), nil
}

// checkParameterName tells a parameter that the model lacks from a misspelt name.
func checkParameterName(name string) error {
	var names []string
	for _, d := range engine.Catalogue() {
		names = append(append(names, d.Name), d.Aliases...)
	}
	upper := strings.ToUpper(name)
	family := strings.TrimRight(upper, "0123456789")
	if slices.Contains(names, upper) || family != upper && slices.Contains(names, family+"k") {
		return nil
	}
	return fmt.Errorf("there is no parameter %.40s%s", name, text.Suggest(name, names))
}

func (w *generalWriter) parameter(p engine.Parameter, part string) string {
	scale := dd.New(1)
	sexagesimal := p.Name == "RAJ" || p.Name == "DECJ"
	pi := dd.New(math.Pi).AddFloat(1.2246467991473532e-16) // with what the float64 lacks
	switch {
	case sexagesimal && w.radians:
		secondsInHalfTurn := map[string]float64{"RAJ": 12 * 3600, "DECJ": 180 * 3600}
		scale = pi.DivFloat(secondsInHalfTurn[p.Name])
		sexagesimal = false
	case w.units && p.Name == "F1":
		scale = dd.New(1e15)
	case w.units && p.Name == "F2":
		scale = dd.New(1e12).MulFloat(1e12)
	}
	number := p.Number
	if written, err := dd.Parse(p.Value); err == nil && !p.Fittable { // TRES and TZRFRQ are kept as words
		number = written
	}
	value, sigma := number.Mul(scale), p.Sigma*scale.Float64()*w.errorFactor
	switch {
	case part == "l":
		return fmt.Sprintf("%-10s", p.Name)
	case part == "f" && w.asTempo2:
		return tempo2.Label(p.Name)
	case part == "f":
		return withUnit(p.Name, p.Unit)
	case part == "e":
		return w.float(sigma)
	case part == "p" && sigma > 0:
		return withBracketedError(value, sigma, sexagesimal)
	case sexagesimal || !isNumeric(p):
		return p.Value
	}
	return w.number.format(value)
}

// withBracketedError writes "2.64123(17)" as tempo2 does, for scripts that read its output. Unlike
// format.Style, it rounds the uncertainty up, to between 2 and 20 in the last digits.
func withBracketedError(value dd.Float, sigma float64, sexagesimal bool) string {
	last := int(math.Floor(math.Log10(sigma/2) + 1e-10))
	first := int(math.Floor(math.Log10(max(math.Abs(value.Float64()), sigma))))
	units := math.Ceil(sigma/math.Pow10(last) - 1e-3)
	if !sexagesimal && (first < -7 || first > 7) {
		mantissa := value.DivFloat(math.Pow10(first)).Fixed(min(first-last, maxPrecision))
		return fmt.Sprintf("%sE%d(%.0f)", mantissa, first, units)
	}
	decimals := min(max(-last, 0), maxPrecision)
	written := value.Fixed(decimals)
	if sexagesimal {
		written = format.Sexagesimal(value, decimals)
	}
	return fmt.Sprintf("%s(%.0f)", written, units*math.Pow10(max(last, 0)))
}
