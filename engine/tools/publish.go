package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/engine/internal/typeset"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

func publishTool() Tool {
	return Tool{
		Name: "publish", Summary: "Write the model as a table for a paper, in LaTeX or Markdown", Needs: OneModel, run: runPublish,
		About: "Fits the model, if there is a tim file, and writes the data set, the measured, set and derived quantities, and all that a " +
			"reader needs to use them: the meaning of the uncertainties, the weighting, the ephemeris, the time scale and frame, " +
			"the clock corrections, any whitening, the program's version, and each method that is not the default.\n\n" +
			"Uncertainties are in parentheses, in the last digits: two digits up to 19, and otherwise one. Parameters that are " +
			"almost fully correlated get more digits, without which they would not predict the pulses. It warns of a fit that has " +
			"not converged, a reduced χ² far from 1, and an epoch far from the middle of the data.",
		Example: "tactus publish pulsar.par pulsar.tim --sigmas 2 > table.tex",
		Options: []Option{
			{Name: "markup", Kind: Choice, Choices: []string{"latex", "markdown"}, Default: "latex", Help: "language of the table"},
			{Name: "document", Kind: Switch, Help: "wrap the LaTeX in a whole document"},
			{Name: "sigmas", Kind: Integer, Default: "1", Min: 1, Max: 3, Help: "multiply the uncertainties by this"},
			{Name: "all", Kind: Switch, Help: "list each JUMP, DMX, wave and noise parameter, instead of counting them"},
			pulsarMassOption(), prefitOption(),
		},
	}
}

// publication is one run of publish.
type publication struct {
	*input
	solved
	report  *Report
	pulsar  *engine.Pulsar // nil without TOAs
	precise map[string]int // further digits, by parameter
}

func runPublish(ctx context.Context, in *input) (_ *Report, err error) {
	p := &publication{input: in, report: &Report{Title: titleFor("Parameters", in.Model)}}
	if p.solved, err = in.solve(ctx, p.report); err != nil {
		return nil, err
	}
	if len(in.Without) > 0 && len(in.Pulsars) > 0 {
		p.report.Warnings.Add(warn(diag.SwitchedOff,
			"the table does not say that these delays were switched off: %s", text.List(in.Without)))
	}
	data, err := p.dataSet(ctx)
	if err != nil {
		return nil, err
	}
	table := typeset.Table{Caption: "Timing parameters", Notes: p.footnotes()}
	if p.model.Name() != "" {
		table.Caption += " of PSR " + typesetName(p.model.Name())
	}
	table.Caption += "."
	measured, set := p.parameters()
	table.Sections = slices.DeleteFunc([]typeset.Section{data, measured, set, p.derivedQuantities(), p.assumptions()},
		func(s typeset.Section) bool { return s.Rows == nil })
	p.report.Files = []File{{fileFor(p.model, ".tex"), table.LaTeX(in.on("document"))}, {fileFor(p.model, ".md"), table.Markdown()}}
	if in.text("markup") == "markdown" {
		slices.Reverse(p.report.Files)
	}
	plain := Table{Name: "parameters", Title: table.Caption, Columns: []Column{{Name: "quantity", Title: "Quantity"}, {Name: "value", Title: "Value"}, {Name: "section", Title: "Section"}}}
	for _, section := range table.Sections {
		for _, row := range section.Rows {
			plain.Rows = append(plain.Rows, []string{row[0], row[1], section.Heading})
		}
	}
	p.report.Tables = []Table{plain}
	return p.report, nil
}

// typesetName gives a name such as J0437-4715 its minus sign.
func typesetName(name string) string {
	if len(name) > 5 && name[5] == '-' && strings.Trim(name[1:5], "0123456789") == "" {
		return name[:5] + "−" + name[6:]
	}
	return name
}

func (p *publication) dataSet(ctx context.Context) (s typeset.Section, err error) {
	s.Heading = "Fit and data set"
	if p.model.Name() != "" {
		s.Add("Pulsar name", typesetName(p.model.Name()))
	}
	first, last, known := dataSpan(p.input)
	if known {
		s.Add("MJD range", fmt.Sprintf("%.1f–%.1f", first, last))
		if epoch := numberOf(p.model, "PEPOCH"); math.Abs(epoch-(first+last)/2) > (last-first)/4 {
			p.report.Warnings.Add(warn(diag.UnfitToPublish,
				"PEPOCH is far from the middle of the data, which inflates the uncertainties; transform --epoch centre moves it").As(diag.Note))
		}
	}
	stated := func(name string) string {
		note, _ := p.model.Parameter(name)
		value, _, _ := strings.Cut(note.Value, " ")
		if number, err := text.Number(value); err == nil && name != "NTOA" {
			return typesetNumber(strconv.FormatFloat(number, 'g', 4, 64))
		}
		return value
	}
	count, rms, reduced, weighted := stated("NTOA"), stated("TRES"), stated("CHI2R"), p.set.Settings.Weighted
	if len(p.Pulsars) > 0 {
		var r *engine.Residuals
		if p.solved.fit != nil {
			r, p.pulsar = p.solved.fit.Post, p.solved.fit.Pulsar
		} else if r, p.pulsar, err = p.residuals(ctx, p.Pulsars[0], p.report); err != nil {
			return s, err
		}
		count, rms, weighted = strconv.Itoa(len(r.Index)), strings.TrimSuffix(fmt.Sprintf("%#.4g", r.RMS*1e6), "."), p.pulsar.Setup().Weighted
	}
	if f := p.solved.fit; f != nil && weighted && f.Dof > 0 {
		ratio := f.Chi2 / float64(f.Dof)
		if reduced = fmt.Sprintf("%.2f", ratio); math.Abs(math.Log(ratio)) > max(0.2, 3*math.Sqrt(2/float64(f.Dof))) {
			p.report.Warnings.Add(warn(diag.UnfitToPublish,
				"the reduced χ² is %.3g, so the TOAs' uncertainties or the model need attention", ratio))
		}
		reduced += fmt.Sprintf(" (%d)", f.Dof)
	} else if !weighted {
		reduced = ""
	}
	for _, row := range [][2]string{{"Number of TOAs", count}, {"Rms timing residual (µs)", rms}, {"Weighted fit", yesOrNo(weighted)}, {"Reduced χ² (degrees of freedom)", reduced}} {
		if label := row[0]; row[1] != "" {
			if !strings.Contains(row[1], "(") {
				label = strings.TrimSuffix(label, " (degrees of freedom)")
			}
			s.Add(label, row[1])
		}
	}
	if p.solved.fit != nil {
		s.Add("Fit converged", yesOrNo(p.solved.fit.Converged))
	}
	return s, nil
}

func yesOrNo(on bool) string {
	if on {
		return "Yes"
	}
	return "No"
}

func (p *publication) footnotes() []string {
	times := []string{"", "twice ", "three times "}[p.integer("sigmas")-1]
	notes := []string{"Figures in parentheses are " + times + "the nominal 1σ uncertainties in the last digits quoted, as the par file gives them."}
	if p.solved.fit != nil {
		notes[0] = strings.Replace(notes[0], "as the par file gives them", "scaled to a reduced χ² of 1", 1)
		notes = append(notes, p.findCovariant()...)
	}
	if slices.ContainsFunc([]string{"PMRA", "PMELONG"}, func(name string) bool { return numberOf(p.model, name) != 0 }) {
		notes = append(notes, "The proper motion in longitude or right ascension is an angle on the sky.")
	}
	if orbit, _ := p.model.Parameter("BINARY"); hasParameter(p.model, "KOM") {
		convention := "the node counts from north through east, and the inclination is the IAU's"
		if orbit.Value == "DDK" {
			convention = "the node counts from east through north, and the inclination is 180° less the IAU's"
		}
		notes = append(notes, "In the frame of the position, "+convention+".")
	}
	if _, binary := p.quantity("mass_function"); binary {
		notes = append(notes, fmt.Sprintf("The minimum and median companion masses are for a pulsar of %g M☉.", p.number("pulsar-mass")))
	}
	return notes
}

// findCovariant gives more digits to each pair whose rounding would spoil what they fix together.
func (p *publication) findCovariant() []string {
	var pairs []string
	p.precise = map[string]int{}
	names, root := p.solved.fit.Covariance()
	listed := func(i int) bool {
		q, _ := p.model.Parameter(names[i])
		return !isNuisance(q)
	}
	for i := range names {
		for j := 0; j < i && listed(i); j++ {
			rho := floats.Dot(root[i], root[j]) / (floats.Norm(root[i], 2) * floats.Norm(root[j], 2))
			if free := math.Sqrt(max(1-rho*rho, 1e-16)); free < 0.03 && listed(j) {
				digits := int(math.Round(-math.Log10(free)))
				p.precise[names[i]], p.precise[names[j]] = max(p.precise[names[i]], digits), max(p.precise[names[j]], digits)
				pairs = append(pairs, names[j]+" with "+names[i])
			}
		}
	}
	if pairs == nil {
		return nil
	}
	return []string{"Highly covariant parameters have more digits than their uncertainties warrant: " + strings.Join(pairs, ", ") + "."}
}

// isNuisance reports whether a parameter describes the observations more than the pulsar.
func isNuisance(p engine.Parameter) bool {
	return slices.Contains([]string{"Offsets", "Timing noise", "Noise"}, p.Group) || strings.HasPrefix(p.Name, "DMX") || p.Selector != ""
}

func (p *publication) parameters() (measured, set typeset.Section) {
	measured.Heading, set.Heading = "Measured quantities", "Set quantities"
	groups := []string{"Astrometry", "Spin", "Dispersion", "Orbit", "Glitches", "Offsets", "Timing noise", "Noise"}
	all := p.model.Parameters()
	slots := make([]int, 0, len(all))
	for slot, q := range all {
		d := p.set.Params[slot].Decl
		inUse := p.set.Modelled[slot] || strings.HasPrefix(q.Name, "DMXR")
		if inUse && d.Numeric() && p.set.Params[slot].Word == "" && slices.Contains(groups, q.Group) && (p.on("all") || !isNuisance(q)) {
			slots = append(slots, slot)
		}
	}
	slices.SortStableFunc(slots, func(a, b int) int { return slices.Index(groups, all[a].Group) - slices.Index(groups, all[b].Group) })
	for _, slot := range slots {
		q := all[slot]
		label := labelWithUnit(publishedLabel(q), typesetUnit(q.Unit))
		if q.Sigma > 0 && (q.Free || p.solved.fit == nil) {
			measured.Add(label, withUncertainty(q.Value, q.Sigma*p.number("sigmas"), p.precise[q.Name]))
		} else if q.Number.Float64() != 0 && q.Name != "NE_SW" {
			set.Add(label, setValue(q, p.set.Params[slot].Decl))
		}
	}
	return measured, set
}

// setValue writes a held value: to its uncertainty's digits if it has one, and otherwise as it is.
func setValue(q engine.Parameter, d *param.Decl) string {
	if q.Sigma > 0 || strings.Contains(q.Value, ":") {
		return typesetNumber(format.ToSigma(q.Value, q.Sigma))
	}
	if d.Precise || d.Form == param.Epoch {
		return typesetNumber(q.Number.Text(18))
	}
	return typesetNumber(q.Number.Text(14))
}

func (p *publication) derivedQuantities() typeset.Section {
	s := typeset.Section{Heading: "Derived quantities"}
	for _, q := range p.derived {
		switch label := labelWithUnit(q.Label, typesetUnit(q.Unit)); {
		case q.Name == "light_cylinder_field":
		case slices.Contains([]string{"age", "field", "power"}, q.Name):
			s.Add("log₁₀("+q.Label+", "+typesetUnit(q.Unit)+")", fmt.Sprintf("%.2f", math.Log10(q.Value.Float64())))
		case q.Sigma > 0 && !q.Rough:
			s.Add(label, withUncertainty(q.Value.String(), q.Sigma*p.number("sigmas"), 0))
		default:
			s.Add(label, typesetNumber(plainly(q)))
		}
	}
	return s
}

func labelWithUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + unit + ")"
}
