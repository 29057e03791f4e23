package compute

import (
	"context"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/engine"
)

// catalogue lists what a model lacks. A numbered family is offered by its first unused member.
func (s *Server) catalogue(ctx context.Context, job protocol.Job) (offered []protocol.Declaration, err error) {
	model, err := s.modelOf(ctx, job)
	if err != nil {
		return nil, err
	}
	for _, d := range engine.Catalogue() {
		name, value, _ := strings.Cut(d.Example, " ")
		selects := strings.HasPrefix(value, "-")
		if stem, numbered := strings.CutSuffix(d.Name, "k"); numbered && !selects {
			index, _ := strconv.Atoi(strings.TrimPrefix(name, stem))
			for has(model, name) {
				index++
				name = stem + strconv.Itoa(index)
			}
		}
		if d.Group == notes || !selects && has(model, name) {
			continue
		}
		if d.Fittable && (selects || !strings.Contains(value, " ")) {
			value += " 1"
		}
		offered = append(offered, protocol.Declaration{
			Name: name, Line: name + " " + value, Aliases: d.Aliases, Description: d.Description, Group: d.Group,
		})
		if !strings.Contains(d.Unit, "k") || d.Unit == "kpc" {
			offered[len(offered)-1].Unit = typeset(d.Unit)
		}
	}
	return offered, nil
}

// has reports whether a model has a parameter. A wave is two, of which the sine stands for both.
func has(model *engine.Model, name string) bool {
	_, plain := model.Parameter(name)
	_, wave := model.Parameter(name + "_SIN")
	return plain || wave
}
