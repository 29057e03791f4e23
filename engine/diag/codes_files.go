package diag

// The codes of warnings about the files that are written, and about conversions and predictors.
const (
	ImpliedUnit Code = "implied-unit" // a rate is read in tempo's unit of 10⁻¹², but may not be meant so (caution)

	Tempo2Refuses Code = "tempo2-refuses" // tempo2 cannot use a file that was written (note)
	Tempo2Differs Code = "tempo2-differs" // tempo2 would get other residuals from it (note)
	Tempo2Noise   Code = "tempo2-noise"   // tempo2 would take another noise model from it (note)
	PINTRefuses   Code = "pint-refuses"   // PINT cannot use a file that was written (note)
	PINTDiffers   Code = "pint-differs"   // PINT would get other residuals from it (note)
	PINTNoise     Code = "pint-noise"     // PINT would take another noise model from it (note)

	ConversionInexact   Code = "conversion-inexact"   // a converted model is more than 1 ns from the original (caution)
	ConversionUnchecked Code = "conversion-unchecked" // the two could not be compared (caution)
	TOAsConverted       Code = "toas-converted"       // a converted model needs the converted tim file (caution)
	ScaleAssumed        Code = "scale-assumed"        // a file that states no time scale was left in TCB (caution)

	NoPhaseZero        Code = "no-phase-zero"       // a predictor's model lacks TZRMJD or TZRFRQ (caution)
	NotPredicted       Code = "not-predicted"       // a predictor leaves out a part of the model (caution)
	TargetMissed       Code = "target-missed"       // a predictor is less exact than was asked (caution)
	PolycoCoefficients Code = "polyco-coefficients" // PRESTO cannot read so many coefficients (caution)
)
