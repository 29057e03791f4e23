package model_test

import (
	"testing"

	"tactus/engine"
	"tactus/engine/internal/model"
	"tactus/engine/internal/timing"
)

const (
	bare      = "RAJ 12:00:00\nDECJ -00:30:00\nF0 100\nPEPOCH 55000\n"
	orbit     = "BINARY DD\nPB 1.5\nA1 2\nT0 55000\nECC 0.1\n"
	bareModel = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n"
	bareTCB   = bareModel + "UNITS TCB\n"
)

// datasetOf lets a test evaluate a pulsar's model at any values.
func datasetOf(_ testing.TB, p *engine.Pulsar) *model.Dataset { return (*timing.Pulsar)(p).Dataset() }
