package state

import (
	"slices"

	"tactus/engine/diag"
	"tactus/internal/base/format"
)

// Placeholder says why there is no plot. Its Title is empty if there is one.
type Placeholder struct {
	Title, Text string
	NeedsFiles  bool
	CanRetry    bool // trying again may help
}

// Placeholder describes what stands in the way of the active pulsar's plot.
func (pg *Page) Placeholder() Placeholder {
	const how = "Drop it here, paste it, or choose it."
	askForFiles := func(title, text string) Placeholder {
		return Placeholder{Title: title, Text: text, NeedsFiles: true}
	}
	switch p, r := pg.Pulsar(), pg.Result(); {
	case p == nil:
		return askForFiles("Nothing is open", "Drop a par file and a tim file here, or start from an example.")
	case p.TimName == "":
		return askForFiles("Now add the TOAs", p.ParName+" is open, and needs a tim file. "+how)
	case p.ParName == "":
		return askForFiles("Now add the timing model", p.TimName+" is open, and needs a par file. "+how)
	case slices.ContainsFunc(r.Problems, func(e diag.Error) bool { return pg.HasFile(e.File) }):
		title := format.Count(len(r.Problems), "problem") + " to mend"
		return askForFiles(title, "Choose a line to edit it, or open the right file.")
	case len(r.Problems) > 0:
		return Placeholder{Title: "The residuals could not be computed", CanRetry: true}
	case r.Remark != "" && len(pg.Work().Pulsars) == 1:
		return Placeholder{Title: "Nothing to plot", Text: r.Remark}
	}
	return Placeholder{}
}
