package engine_test

import (
	"testing"

	"tactus/internal/dev/fixture"
)

func must[T any](value T, err error) func(testing.TB) T { return fixture.Must(value, err) }

const (
	bare    = "RAJ 12:00:00\nDECJ -00:30:00\nF0 100\nPEPOCH 55000\n"
	orbit   = "BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\n"
	bareTCB = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\nUNITS TCB\n"
)

// Short names for what nearly every test here uses.
var (
	residualsOf = fixture.Residuals
	columnOf    = fixture.Column
	fitOf       = fixture.Fit
	fitted      = fixture.Fitted
	recovered   = fixture.WantRecovered
	edited      = fixture.Edited
	variant     = fixture.Variant
	remodelled  = fixture.Remodelled
	altered     = fixture.Altered
	delayed     = fixture.Delayed
	noiseless   = fixture.Noiseless
	noisy       = fixture.Noisy
	largestGap  = fixture.LargestGap
	wantWarning = fixture.WantWarning
	wantError   = fixture.WantError
	change      = fixture.Change
	withCode    = fixture.WithCode
)
