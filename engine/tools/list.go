package tools

import (
	"context"
	"strconv"

	"tactus/internal/base/format"
)

func listTool() Tool {
	return Tool{
		Name:    "list",
		Summary: "List each TOA's arrival times, residuals, corrections and delays",
		About: "The first table has the site and barycentric arrival times, and the residuals before and after the " +
			"fit. The second has every correction and delay. TOAs are numbered by their place in the tim file; those " +
			"that are not in use are left out.",
		Example: "tactus list psr.par psr.tim --table delays --format csv",
		Needs:   OnePulsar,
		Options: []Option{noFitOption()},
		run:     runList,
	}
}

func runList(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Arrival times", in.Model)}
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	arrivals, err := res.Table("sat", "bat")
	if err != nil {
		return nil, err
	}
	terms, err := res.delayTerms()
	if err != nil {
		return nil, err
	}
	table := Table{Name: "toas", Title: "TOAs", Columns: []Column{
		numberColumn("toa", "TOA", ""),
		textColumn("site", "Site"),
		numberColumn("freq", "Frequency", "MHz"),
		numberColumn("sat", "At the site", "MJD"),
		numberColumn("bat", "At the barycentre", "MJD"),
		numberColumn("err", "Uncertainty", "µs"),
		numberColumn("pre", "Pre-fit", "µs"),
		numberColumn("post", "Post-fit", "µs"),
		textColumn("name", "Name"),
	}}
	pre := res.prefit().storedColumn("residual")
	post := res.storedColumn("residual")
	for row, index := range res.Index {
		after := ""
		if res.fit != nil {
			after = format.Micro(post[row])
		}
		table.addRow(
			strconv.Itoa(index+1),
			res.toa(row).Site,
			format.Fixed(res.freqs[row], 3),
			arrivals[0][row].Fixed(15),
			arrivals[1][row].Fixed(15),
			format.Micro(res.errs[row]),
			format.Micro(pre[row]),
			after,
			res.toa(row).Name,
		)
	}
	report.Tables = []Table{table, delayListing(res, terms)}
	report.Notes = setupNotes(res.pulsar.Setup())
	return report, nil
}
