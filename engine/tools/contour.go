package tools

// contour returns the lines along which a map has a given value, by marching squares.
// Each is drawn like the given series; only the first keeps its name.
func (m *Map) contour(level float64, like Series) (lines []Series) {
	segments := m.crossings(level)
	startsAt, endsAt := map[edge]int{}, map[edge]int{}
	for i, s := range segments {
		startsAt[s[0]], endsAt[s[1]] = i, i
	}
	drawn := make([]bool, len(segments))
	for i := range segments {
		if drawn[i] {
			continue
		}
		first := i // go back to the line's start, or once round a loop
		for {
			before, ok := endsAt[segments[first][0]]
			if !ok || before == i {
				break
			}
			first = before
		}
		line := like
		m.addCrossing(&line, segments[first][0], level)
		for next, ok := first, true; ok && !drawn[next]; next, ok = startsAt[segments[next][1]] {
			drawn[next] = true
			m.addCrossing(&line, segments[next][1], level)
		}
		lines = append(lines, line)
		like.Name = ""
	}
	return lines
}

// node is a column and a row of a Map, and edge joins a node below the level to one that is not.
type (
	node struct{ x, y int }
	edge struct{ below, above node }
)

// crossings returns the contour's piece in each cell, all running the same way round.
func (m *Map) crossings(level float64) (segments [][2]edge) {
	isBelow := func(n node) bool { return m.Z[n.y][n.x] < level }
	for y := range len(m.Y) - 1 {
		for x := range len(m.X) - 1 {
			corners := [4]node{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}
			for k, from := range corners {
				if !isBelow(from) || isBelow(corners[(k+1)%4]) {
					continue
				}
				last := k + 1 // the last corner of this run above the level
				for !isBelow(corners[(last+1)%4]) {
					last++
				}
				segments = append(segments, [2]edge{{from, corners[(k+1)%4]}, {corners[(last+1)%4], corners[last%4]}})
			}
		}
	}
	return segments
}

func (m *Map) addCrossing(line *Series, e edge, level float64) {
	low, high := m.Z[e.below.y][e.below.x], m.Z[e.above.y][e.above.x]
	share := (level - low) / (high - low)
	line.X = append(line.X, m.X[e.below.x]+share*(m.X[e.above.x]-m.X[e.below.x]))
	line.Y = append(line.Y, m.Y[e.below.y]+share*(m.Y[e.above.y]-m.Y[e.below.y]))
}
