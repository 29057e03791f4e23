package diag

// The codes of warnings about the terms of the model.
const (
	OrbitIncomplete Code = "orbit-incomplete" // the orbit lacks a parameter, and does without it (caution)
	OrbitImpossible Code = "orbit-impossible" // the orbit's parameters contradict each other (serious)
	TermApproximate Code = "term-approximate" // a term is modelled only in part (caution)
	NoPulseNumber   Code = "no-pulse-number"  // with TRACK -2, a TOA has no pulse number (caution)
	FlagOrSigma     Code = "flag-or-sigma"    // a lone 2 after a value is its uncertainty; tempo2 would fit it (note)
)
