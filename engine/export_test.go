package engine

import "tactus/engine/internal/model"

// Dataset lets tests evaluate the model at any values.
func (p *Pulsar) Dataset() *model.Dataset { return p.dataset() }
