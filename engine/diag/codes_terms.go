package diag

// The codes of warnings about the terms of the model.
const (
	OrbitIncomplete Code = "orbit-incomplete" // the orbit lacks a parameter, and does without it
	OrbitImpossible Code = "orbit-impossible" // the orbit's parameters contradict each other
	TermApproximate Code = "term-approximate" // a term is modelled only in part
)
