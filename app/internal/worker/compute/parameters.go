package compute

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/format"
)

// notes is the engine's group of lines that have no effect. Only the text editor shows them.
const notes = "Notes"

// family returns a name without its index: DMX for DMX_0001, and JUMP for JUMP#2.
func family(name string) string {
	if cut := strings.IndexAny(name, "#0123456789"); cut > 0 {
		return strings.TrimSuffix(name[:cut], "_")
	}
	return name
}

// parameters lists a model by group. A large family follows its group as one of its own.
func parameters(model *engine.Model) (rows []protocol.Parameter) {
	const large = 9
	all := slices.DeleteFunc(model.Parameters(), func(p engine.Parameter) bool { return p.Group == notes })
	members, rank := map[string]int{}, map[string]int{}
	for _, p := range all {
		members[p.Group+family(p.Name)]++
	}
	for i, d := range engine.Catalogue() {
		rank[d.Group] = 2 * i
	}
	for _, p := range all {
		group := p.Group
		if stem := family(p.Name); members[p.Group+stem] >= large && p.Group != "Noise" && p.Group != "Spin" {
			group = cmp.Or(map[string]string{"DMXR": "DMX ranges"}[stem], stem)
			rank[group] = rank[p.Group] + 1
		}
		rows = append(rows, protocol.Parameter{
			Name: p.Name, Label: p.Label(), Value: p.Value, Sigma: p.Sigma, Free: p.Free && p.Fittable, Fittable: p.Fittable,
			Unit: typeset(p.Unit), Description: p.Description, Group: group,
		})
	}
	sort.SliceStable(rows, func(i, j int) bool { return rank[rows[i].Group] < rank[rows[j].Group] })
	return rows
}

// typeset raises the powers in a unit.
func typeset(unit string) string {
	base, power, raised := strings.Cut(unit, "^")
	if !raised {
		return strings.Replace(unit, "Msun", "M☉", 1)
	}
	number := power[:len(power)-len(strings.TrimLeft(power, "-0123456789"))]
	n, err := strconv.Atoi(number)
	if err != nil || strings.HasPrefix(power[len(number):], "/2") {
		return unit
	}
	return base + format.Superscript(n) + typeset(power[len(number):])
}

func fitRange(model *engine.Model) (span protocol.Span) {
	if start, ok := model.Parameter("START"); ok && start.Free {
		span.Start = start.Number.Float64()
	}
	if finish, ok := model.Parameter("FINISH"); ok && finish.Free {
		span.Finish = finish.Number.Float64()
	}
	return span
}

// withRange sets START and FINISH to cut the TOAs, and takes out those that did but should not.
func withRange(model *engine.Model, span protocol.Span) (_ *engine.Model, err error) {
	ends := []struct {
		name string
		mjd  float64
	}{{"START", span.Start}, {"FINISH", span.Finish}}
	for _, end := range ends {
		if old, ok := model.Parameter(end.name); ok && (old.Free || end.mjd != 0) {
			if model, err = model.Remove(end.name); err != nil {
				return nil, err
			}
		}
	}
	for _, end := range ends {
		if end.mjd != 0 {
			if model, err = model.AddLine(end.name + " " + strconv.FormatFloat(end.mjd, 'f', -1, 64) + " 1"); err != nil {
				return nil, err
			}
		}
	}
	return model, nil
}

// modelOf returns a pulsar's model: as its TOAs complete it if they can be read, or else alone.
func (s *Server) modelOf(ctx context.Context, job protocol.Job) (*engine.Model, error) {
	if job.Pulsar.Complete() {
		if c, err := s.load(ctx, job); err == nil {
			return c.now.pulsar.Model(), nil
		}
	}
	return engine.ReadModel(job.Pulsar.ParName, []byte(job.Pulsar.Par))
}

func (s *Server) editModel(ctx context.Context, edit protocol.ModelEdit) (string, error) {
	model, err := s.modelOf(ctx, edit.Job)
	apply := func(change func() (*engine.Model, error)) {
		if err == nil {
			model, err = change()
		}
	}
	for _, name := range edit.Remove {
		apply(func() (*engine.Model, error) { return model.Remove(name) })
	}
	for _, line := range edit.Add {
		apply(func() (*engine.Model, error) { return addLine(model, line) })
	}
	for name, value := range edit.Set {
		apply(func() (*engine.Model, error) { return model.Set(name, value) })
	}
	for _, name := range slices.Sorted(maps.Keys(edit.Free)) {
		apply(func() (*engine.Model, error) { return model.SetFree(name, edit.Free[name]) })
	}
	if edit.Range != nil {
		apply(func() (*engine.Model, error) { return withRange(model, *edit.Range) })
	}
	if err != nil {
		return "", withoutPlaces(err)
	}
	return string(model.Par()), nil
}

// addLine refuses a line that a par file may hold but that would do nothing, such as a misspelt one.
func addLine(model *engine.Model, line string) (*engine.Model, error) {
	added, err := model.AddLine(line)
	if err != nil || len(added.Parameters()) > len(model.Parameters()) {
		return added, err
	}
	old := model.Warnings()
	for _, w := range added.Warnings() {
		if !slices.ContainsFunc(old, func(o diag.Warning) bool { return o.Message == w.Message }) {
			return nil, errors.New(w.Message)
		}
	}
	return nil, errors.New("that line adds no parameter")
}

// withoutPlaces drops the line numbers of a par file that the user never sees, since it was refused.
func withoutPlaces(err error) error {
	var causes []string
	for _, fault := range diag.Errors(err) {
		causes = append(causes, fault.Cause)
	}
	if causes == nil {
		return err
	}
	return errors.New(strings.Join(causes, "\n"))
}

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
			for ; has(model, name); name = stem + strconv.Itoa(index) {
				index++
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

// has knows that a wave is two parameters.
func has(model *engine.Model, name string) bool {
	_, plain := model.Parameter(name)
	_, wave := model.Parameter(name + "_SIN")
	return plain || wave
}
