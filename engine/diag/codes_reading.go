package diag

// The codes of warnings about files that mean one thing to tempo1 or PINT, and another to tempo2.
const (
	WholeDM      Code = "whole-dm"      // a TOA's DM offset repeats the whole DM, and is not added to it (note)
	IncludeScope Code = "include-scope" // a tim command stops at an INCLUDE, as in tempo2 but not tempo1 (caution)
	Unweighted   Code = "unweighted"    // there is no MODE line, so the fit ignores the TOAs' uncertainties (note)
	NothingFree  Code = "nothing-free"  // no parameter has a fit flag (note)
	RecordMissed Code = "record-missed" // the residuals are well above the TRES that the par file records (caution)
)
