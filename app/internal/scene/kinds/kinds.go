// Package kinds lists the scenes that a lesson's file can name.
package kinds

import (
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/count"
	"tactus/app/internal/scene/fold"
	"tactus/app/internal/scene/glitch"
	"tactus/app/internal/scene/lighthouse"
	"tactus/app/internal/scene/match"
	"tactus/app/internal/scene/orbit"
	"tactus/app/internal/scene/pairs"
	"tactus/app/internal/scene/planet"
	"tactus/app/internal/scene/solar"
	"tactus/app/internal/scene/sweep"
	"tactus/app/internal/scene/ticks"
	"tactus/app/internal/scene/turns"
	"tactus/app/internal/scene/wave"
)

// All returns every kind.
func All() []scene.Kind {
	return []scene.Kind{
		lighthouse.Kind,
		ticks.Kind,
		solar.Kind,
		solar.LadderKind,
		orbit.TiltKind,
		orbit.StackKind,
		orbit.BalanceKind,
		orbit.EllipseKind,
		orbit.MassesKind,
		orbit.DecayKind,
		sweep.Kind,
		count.Kind,
		turns.Kind,
		glitch.Kind,
		planet.Kind,
		fold.Kind,
		match.Kind,
		wave.Kind,
		pairs.Kind,
	}
}

// Names returns theirs.
func Names() (names []string) {
	for _, kind := range All() {
		names = append(names, kind.Name)
	}
	return names
}

// Find returns the kind that has a name.
func Find(name string) (scene.Kind, bool) {
	all := All()
	i := slices.IndexFunc(all, func(k scene.Kind) bool { return k.Name == name })
	if i < 0 {
		return scene.Kind{}, false
	}
	return all[i], true
}
