package teaching

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/app/internal/worker/markup"
	"tactus/app/internal/worker/staging"
)

// staged is what has been worked out for the step's scene, with the pulsar and the student's place as they stand.
type staged struct {
	cue   *scene.Cue
	scene scene.Scene
}

// cue is what the step asks of its scene. Dials that earlier steps set are among its sliders.
func (v *visit) cue() scene.Cue {
	if v.staged.cue != nil {
		return *v.staged.cue
	}
	s := v.step()
	cue := scene.Cue{Parts: s.Scene.Show, Waiting: v.waiting()}
	if v.Pulsar.Lesson.Done {
		cue.Parts = slices.Concat(s.Scene.Show, s.Scene.Reveal)
	}
	sliders := slices.Clone(s.Sliders)
	for _, name := range slices.Sorted(maps.Keys(v.dials())) {
		if c, has := s.slider(name); !has && c.isDial() {
			sliders = append(sliders, c)
		}
	}
	for _, c := range sliders {
		if at, err := v.position(c); err == nil {
			cue.Sliders = append(cue.Sliders, scene.Slider{
				Parameter: c.Parameter, Grip: c.Grip, From: c.From, To: c.To, Step: c.Step, Value: at, Scale: c.Scale,
			})
		}
	}
	v.staged.cue = &cue
	return cue
}

// scene returns the step's, filled with the engine's numbers.
func (v *visit) scene() (scene.Scene, error) {
	if v.staged.scene != nil {
		return v.staged.scene, nil
	}
	d, err := v.data()
	if err != nil {
		return nil, err
	}
	built, err := staging.Build(v.step().Scene.Name, staging.Input{
		Context:  v.ctx,
		Progress: v.server.Progress(),
		Cue:      v.cue(),
		Student:  v.now().evaluated,
		Start:    v.start().evaluated,
		Truth:    v.truth().evaluated,
		Quantity: func(name string) (float64, error) {
			m, _, err := v.inUnit(name)
			return m.value, err
		},
		Kept: d.kept,
	})
	if err == nil {
		v.staged.scene = built
	}
	return built, err
}

// inScene evaluates a quantity that the scene gives.
func (v *visit) inScene(name string) (measure, error) {
	if v.step().Scene == nil {
		return measure{}, fmt.Errorf("the step has no scene to give %q", name)
	}
	built, err := v.scene()
	if err != nil {
		return measure{}, err
	}
	if measurer, gives := built.(scene.Measurer); gives {
		if value, known := measurer.Measure(v.cue())[name]; known {
			return measure{value: value}, nil
		}
	}
	return measure{}, fmt.Errorf("the scene gives no quantity %q", name)
}

// stage lays out what goes with the scene's canvas. The player of scenes reads its attributes, and moves its sliders.
func (v *visit) stage(id string) []protocol.Node {
	s := v.step()
	if s.Scene == nil {
		return nil
	}
	var numbers []byte
	built, err := v.scene()
	if err == nil {
		numbers, err = json.Marshal(built)
	}
	if err != nil {
		v.faults = append(v.faults, fmt.Errorf("the scene %q: %w", s.Scene.Name, err))
		return []protocol.Node{el("p.trouble", attrs{"role", "alert"},
			"The scene cannot be drawn: "+err.Error()+". Undo, or press the number of this step to start it again.")}
	}
	cue := v.cue()
	written, _ := json.Marshal(cue) // its numbers were read from text
	description, exaggeration := built.Words(cue)
	var grips []protocol.Node
	for _, c := range s.Sliders {
		if c.Grip != "" && !cue.Waiting {
			grips = append(grips, v.slider(c))
		}
	}
	return []protocol.Node{el("form.script", markup.Key(id),
		attrs{"data-step", id, "data-kind", s.Scene.Name, "data-numbers", string(numbers), "data-cue", string(written)},
		el("p.unseen", attrs{"id", "scene-words"}, description),
		el("div.grips", grips),
		el("p.exaggeration", exaggeration),
		el("button.listen", attrs{"type", "button"}, "Sound"),
		el("button.pause", attrs{"type", "button"}, "Pause"),
		el("button.let-go", does(actLetGo, ""), attrs{"hidden", "true"}))}
}
