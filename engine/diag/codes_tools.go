package diag

// The codes of the analysis tools' warnings.
const (
	NotComparable     Code = "not-comparable"     // two models differ in pulsar, time scale or epoch (caution)
	PartLeftOut       Code = "part-left-out"      // some windows could not be fitted (caution)
	RoughGrid         Code = "rough-grid"         // a grid of χ² is too coarse, or some of its fits failed (caution)
	SwitchedOff       Code = "switched-off"       // the result does not show that some delays are off (caution)
	TableCaveat       Code = "table-caveat"       // a clock table that is shown says that it is approximate (caution)
	UncertainSolution Code = "uncertain-solution" // the pulse numbers found may be wrong (caution or serious)
	UnfitToPublish    Code = "unfit-to-publish"   // the epoch or the reduced χ² needs attention (note or caution)
)
