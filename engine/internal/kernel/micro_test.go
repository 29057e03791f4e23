package kernel

import (
	"slices"
	"testing"
)

// Each slice starts at any alignment and has numbers on both sides, which must stay as they are.
func TestVectorKernelsMatchPlainGo(t *testing.T) {
	t.Log("with", Instructions())
	s := seeded()
	for n := range 150 {
		start := 1 + s.IntN(4)
		x, got := s.vector(n), s.vector(start+n+1)
		want := slices.Clone(got)
		g, w := got[start:][:n], want[start:][:n]

		check(t, "dot", column([]float64{dot(x, g)}), column([]float64{PlainDot(x, w)}))
		addScaled(g, -1.5, x)
		PlainAddScaled(w, -1.5, x)
		check(t, "addScaled", column(got), column(want))
		scale(g, 0.3)
		plainScale(w, 0.3)
		check(t, "scale", column(got), column(want))
	}
}

func TestTilesMatchPlainGo(t *testing.T) {
	s := seeded()
	for range 200 {
		layout := tiling{
			tiles: 1 + s.IntN(4), depth: 1 + s.IntN(20), alpha: s.NormFloat64(),
			aRow: s.IntN(9), aDepth: s.IntN(9), bTile: s.IntN(30), bDepth: s.IntN(30),
		}
		layout.cRow = layout.tiles*tileCols + s.IntN(3)
		for i := range layout.masks {
			layout.masks[i] = maskFrom(s.IntN(2*tileCols) - tileCols/2)
		}
		a, b, got := s.vector(200), s.vector(700), s.vector(150)
		want := slices.Clone(got)
		tiles(got[1:], a, b, &layout)
		plainTiles(want[1:], a, b, &layout)
		check(t, "tiles", column(got), column(want))
	}
}

func TestFourDotsMatchPlainGo(t *testing.T) {
	s := seeded()
	for n := 4; n < 40; n += 4 {
		a, x := s.matrix(4, n), s.vector(n)
		var got, want laneSums
		fourDots(&got, a.Data, a.Stride, x)
		plainFourDots(&want, a.Data, a.Stride, x)
		for i := range got {
			check(t, "fourDots", column(got[i][:]), column(want[i][:]))
		}
	}
}
