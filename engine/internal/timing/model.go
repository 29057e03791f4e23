package timing

import (
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// Model is a set of parameters that is known to make a timing model.
type Model struct{ set *model.Checked }

// NewModel checks what reading or changing a set of parameters returned.
func NewModel(set *param.Set, err error) (*Model, error) {
	checked, err := model.Check(set, err)
	if err != nil {
		return nil, err
	}
	return ModelOf(checked), nil
}

// ModelOf returns the model of parameters that have been checked already.
func ModelOf(set *model.Checked) *Model { return &Model{set} }

// Checked returns the parameters.
func (m *Model) Checked() *model.Checked { return m.set }

// F0 returns the spin frequency at PEPOCH, in Hz.
func (m *Model) F0() float64 { return m.set.Params[m.set.Slot(model.F, 0)].Value.Float64() }
