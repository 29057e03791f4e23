package tools

import (
	"context"
	"fmt"

	"tactus/engine/internal/psrcat"
	"tactus/internal/base/format"
)

func basicTool() Tool {
	return Tool{
		Name:    "basic",
		Summary: "Age, field, masses, and the pulsar's place among the others",
		About: "Lists the quantities derived from the model, and marks the pulsar on the P–Ṗ diagram and on a map " +
			"of the Galaxy. Give the ATNF Pulsar Catalogue's psrcat.db to see the other pulsars too.\n\n" +
			"The age is P/2Ṗ and the field 3.2×10¹⁹ √(PṖ) G, for a moment of inertia of 10⁴⁵ g cm². These use the " +
			"observed Ṗ, and are only rough estimates. A distance is given for a parallax above 3σ. With a tim file " +
			"the model is fitted first, and the uncertainties allow for the correlations. Without one, the par " +
			"file's uncertainties are treated as independent.",
		Example: "tactus basic pulsar.par --catalogue psrcat.db --plot diagram.png",
		Needs:   OneModel,
		Options: []Option{
			{Name: "catalogue", Kind: InputFile, Help: "the ATNF catalogue's psrcat.db"},
			pulsarMassOption(), noFitOption(),
		},
		run: runBasic,
	}
}

func runBasic(ctx context.Context, in *input) (*Report, error) {
	report := &Report{TableFirst: true, Title: titleFor("Derived quantities", in.Model)}
	catalogue := &psrcat.Catalogue{}
	if in.has("catalogue") {
		content, err := in.file("catalogue")
		if err != nil {
			return nil, err
		}
		if catalogue, err = psrcat.Parse(in.text("catalogue"), content); err != nil {
			return nil, err
		}
		report.Warnings.Add(catalogue.Warnings...)
		version := ""
		if catalogue.Version != "" {
			version = fmt.Sprintf(", version %.20s", catalogue.Version)
		}
		report.note("The figures draw on %s of the catalogue%s.",
			format.Count(len(catalogue.Pulsars), "pulsar"), version)
	}
	s, err := in.deriveModel(ctx, report)
	if err != nil {
		return nil, err
	}
	table := Table{Name: "derived", Title: "Derived quantities", Keyed: true, Columns: []Column{
		textColumn("name", "Name"),
		textColumn("quantity", "Quantity"),
		numberColumn("value", "Value", ""),
		numberColumn("sigma", "Uncertainty", ""),
		textColumn("unit", "Unit"),
	}}
	for _, q := range s.derived {
		row := []string{q.Name, q.Label, withoutUncertainty(q), "", q.Unit}
		if q.Sigma > 0 && !q.Rough {
			row[2] = format.ToSigma(q.Value.String(), q.Sigma)
			row[3] = format.Sigma(q.Sigma)
		}
		table.addRow(row...)
	}
	if _, binary := s.quantity("mass_function"); binary {
		report.note("The minimum and median companion masses are for a pulsar of %g M☉.", in.number("pulsar-mass"))
	}
	if _, slowing := s.quantity("age"); !slowing {
		report.note("The model does not spin down, so it has no age or field, " +
			"and a line marks its period in the P–Ṗ diagram.")
	}
	report.Tables = []Table{table}
	report.Figures = []Figure{spinDiagram(s, catalogue.Pulsars)}
	if _, placed := s.quantity("galactic_longitude"); placed {
		report.Figures = append(report.Figures, skyFigure(s, catalogue.Pulsars))
	}
	return report, nil
}
