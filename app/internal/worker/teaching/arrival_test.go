package teaching

import (
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

func TestTheTemplateMovesTheLastResidualAlone(t *testing.T) {
	s := open(t, newTeacher(nil), link.Link{Lesson: "signal-to-toa", Step: 6})
	s.predict()
	before := fixture.Must(s.now().column("residual"))(t)
	for _, ms := range []float64{-120, 0, 37} {
		s.do(protocol.Slide, lastArrival, lastArrival, decimal(ms))
		after := fixture.Must(s.now().column("residual"))(t)
		last := len(after) - 1
		// The Earth's motion changes a step in a TOA by a part in 10,000.
		fixture.WantClose(t, "the last residual in ms", 1e3*after[last], ms, 0.03)
		fixture.WantClose(t, "the change in the others", fixture.LargestGap(before[:last], after[:last], false), 0, 1e-9)
	}
	// A step of 6×10⁻⁸ Hz gains that many turns in each second of 25.5 days.
	fixture.WantClose(t, "the pulse's time", s.value("scene.time").value, -6e-8*25.5*86400/1.921*1e3, 3*1.2)
}
