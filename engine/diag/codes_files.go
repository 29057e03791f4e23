package diag

// The codes of warnings about the files that are written, and about conversions and predictors.
const (
	ImpliedUnit Code = "implied-unit" // a rate is read in tempo's unit of 10⁻¹², but may not be meant so (caution)
)
