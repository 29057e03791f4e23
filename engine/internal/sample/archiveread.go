package sample

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"tactus/engine/internal/npz"
	"tactus/internal/base/numeric"
)

var errDamaged = errors.New("its arrays do not fit together: it has been changed or damaged")

// ReadArchive opens what Archive.Bytes wrote. Its errors give the cause alone.
func ReadArchive(content []byte) (*Archive, error) {
	arrays, err := npz.Read(content)
	if err != nil {
		return nil, err
	}
	about := arrays["tactus"].Strings
	if len(about) != 1 {
		return nil, errors.New("it does not hold chains from Tactus")
	}
	var versioned struct{ Version int }
	if json.Unmarshal([]byte(about[0]), &versioned) == nil && versioned.Version > version {
		return nil, fmt.Errorf("it has version %d of the format, which needs a later Tactus", versioned.Version)
	}
	var h header
	if json.Unmarshal([]byte(about[0]), &h) != nil {
		return nil, errDamaged
	}
	a := &Archive{Subject: h.Subject}
	a.Names, a.Units = arrays["names"].Strings, arrays["units"].Strings
	a.Origins, a.Priors = arrays["origins"].Strings, arrays["priors"].Strings
	n := len(a.Names)
	described := n > 0 && len(a.Units) == n && len(a.Origins) == n && len(a.Priors) == n
	if !described || !a.readDraws(arrays) {
		return nil, errDamaged
	}
	if h.Sampler != nil {
		a.State = h.Sampler.restore(arrays["history"], n)
		if a.State == nil {
			return nil, errDamaged
		}
	}
	return a, nil
}

// readDraws reports whether the draws are sound.
func (a *Archive) readDraws(arrays map[string]npz.Array) bool {
	n := len(a.Names)
	values, lnL := arrays["draws"].Floats, arrays["lnl"].Floats
	indices, seeds := arrays["chain"].Ints, arrays["seeds"].Ints
	if len(values) != n*len(lnL) || len(indices) != len(lnL) || !allFinite(values) || !allFinite(lnL) {
		return false
	}
	a.Draws = Draws{Dimensions: n, Chains: make([]Chain, len(seeds))}
	for i, k := range indices {
		if k < 0 || k >= int64(len(seeds)) {
			return false
		}
		c := &a.Draws.Chains[k]
		c.Seed = uint64(seeds[k])
		c.Values = append(c.Values, values[i*n:][:n]...)
		c.LnL = append(c.LnL, lnL[i])
	}
	return !slices.ContainsFunc(a.Draws.Chains, func(c Chain) bool { return len(c.LnL) < leastDraws })
}

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !numeric.Finite(x) })
}

// restore returns nil for a state from which no run could go on. Run fills in the parameters' values.
func (stored *storedState) restore(history npz.Array, n int) *State {
	shaped := len(history.Shape) == 3 && history.Shape[2] == 1+n && len(history.Floats) > 0
	if !shaped || !allFinite(history.Floats) || !stored.sound(n, history.Shape[1]) {
		return nil
	}
	s := &State{
		Seed: stored.Seed, Dimensions: n, Tally: stored.Tally,
		guide: stored.Guide, tuning: stored.Tuning, round: stored.Round, warmUp: stored.WarmUp,
	}
	for rows := range slices.Chunk(history.Floats, history.Shape[1]*(1+n)) {
		var c chain
		for row := range slices.Chunk(rows, 1+n) {
			c.extend(chain{u: row[1:], lnL: row[:1]})
		}
		s.chains = append(s.chains, c)
	}
	return s
}

func (stored *storedState) sound(n, length int) bool {
	const mostSteps = 1 << 12
	t := &stored.Tuning
	within := func(count, least, most int) bool { return count >= least && count <= most }
	counted := within(stored.Round, 0, length) && within(stored.WarmUp, 0, length) && within(t.Since, 0, length)
	planned := within(t.Draws, 1, mostSteps) && within(t.Jumps, 1, mostSteps) && within(t.Doublings, 1, maxDoublings)
	warm := (stored.WarmUp > 0) == (stored.Round >= windows(n)[3])
	shaped := t.Metric.hasSize(n) && stored.Guide.hasSize(n) && t.Fitted.hasSize(n) && t.Summits.hasSize(n)
	return counted && planned && warm && shaped && t.Warp.hasSize(n)
}

func (t triangle) hasSize(n int) bool {
	for i, row := range t {
		if len(row) != i+1 || row[i] == 0 {
			return false
		}
	}
	return len(t) == n
}

func (e ellipsoid) hasSize(n int) bool { return len(e.Centre) == n && e.Root.hasSize(n) }

func (m mixture) hasSize(n int) bool {
	return len(m) > 0 && !slices.ContainsFunc(m, func(c component) bool { return !c.hasSize(n) })
}
