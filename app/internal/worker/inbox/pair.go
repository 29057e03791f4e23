package inbox

import (
	"path"
	"slices"
	"strings"

	"tactus/app/internal/document"
)

// pair names a par file and its tim file.
type pair struct{ par, tim string }

// pairUp gives each par file the tim file that most likely belongs to it.
// With only one of either kind there is no doubt; otherwise the names must give a hint.
func (d *delivery) pairUp() (pairs []pair) {
	for _, par := range d.pars {
		best, bestScore := "", 0
		for _, tim := range d.tims {
			if score := d.affinity(par, tim); best == "" || score > bestScore {
				best, bestScore = tim, score
			}
		}
		if best != "" && (bestScore > 0 || len(d.tims) == 1 && len(d.pars) == 1) {
			pairs = append(pairs, pair{par, best})
		}
	}
	return pairs
}

// affinity is higher the more the names of two files suggest that they belong together.
func (d *delivery) affinity(par, tim string) (score int) {
	parStem, timStem := document.Stem(par), document.Stem(tim)
	if parStem == timStem {
		score += 1000
	}
	if pulsar := strings.TrimLeft(document.NameInPar(string(d.texts[par])), "JB"); pulsar != "" && strings.Contains(tim, pulsar) {
		score += 500
	}
	sameFolder := func(other string) bool { return other != tim && path.Dir(other) == path.Dir(par) }
	if path.Dir(par) == path.Dir(tim) && (len(d.pars) == 1 || !slices.ContainsFunc(d.tims, sameFolder)) {
		score += 200
	}
	const telling = 5 // letters, as in "J0437"
	if shared := sharedPrefix(parStem, timStem); shared >= telling {
		score += min(shared, 100)
	}
	return score
}

func sharedPrefix(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
