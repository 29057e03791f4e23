package model_test

import (
	"testing"

	"tactus/engine"
	"tactus/engine/internal/hook"
	"tactus/engine/internal/model"
	"tactus/internal/dev/fixture"
)

const (
	bare      = "RAJ 12:00:00\nDECJ -00:30:00\nF0 100\nPEPOCH 55000\n"
	orbit     = "BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\n"
	bareModel = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n"
	bareTCB   = bareModel + "UNITS TCB\n"
)

// datasetOf lets a test evaluate a pulsar's model at any values.
func datasetOf(t testing.TB, p *engine.Pulsar) *model.Dataset {
	_, data := hook.Source(fixture.Must(p.Residuals(t.Context()))(t))
	return data
}
