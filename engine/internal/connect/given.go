package connect

import "math"

// confirmGiven tries the count of turns that the par file already gives, and reports whether that ends the search.
// It does if many observations all lie near the model's pulses: a search of so many would be slow, and no other count
// but an alias could rival this one.
func (s *search) confirmGiven() bool {
	const many, spare = 100, 50 // observations: in all, and beyond the unknowns
	const near = 0.1            // turns
	if s.observations() < max(many, len(s.unknowns)+spare) {
		return false
	}
	start := make([]float64, len(s.unknowns))
	at, err := s.evaluate(start, true)
	if err != nil {
		return false
	}
	m := s.linearise(at, nil)
	given := openCounts(len(s.groups))
	for g := range given {
		phase := m.groupPhase(g, start) - m.groupPhase(0, start)
		given[g] = math.Round(phase)
		if math.Abs(phase-given[g]) > near {
			return false
		}
	}
	f, err := s.refit(start, given, level{})
	if err != nil {
		return false
	}
	s.offer(f, given, false)
	if !s.isConvinced() {
		return false
	}
	s.anchors = []int{0}
	s.offerAliases(s.best())
	return true
}
