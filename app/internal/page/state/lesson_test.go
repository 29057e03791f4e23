package state

import (
	"strings"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
)

func (r *rig) follow(fragment string) {
	r.t.Helper()
	r.Act(protocol.FollowLink, fragment, nil)
	r.settle()
}

func (r *rig) slide(name, value string) { r.Act(protocol.Slide, name, map[string]string{name: value}) }

func TestADragIsOneStepAndKeepsTheView(t *testing.T) {
	r := emptyRig(t)
	r.follow("v1/lesson/residuals/mend")
	start := r.row("F0").Value
	r.slide("ELONG", "30")
	r.settle()
	r.Show(func(s *residualplot.Settings) { s.Axis = protocol.Frequency })
	calls := 0
	r.Teaching.Present = func(*protocol.LessonReply) { calls++ }
	r.settle()
	calls = 0
	for _, value := range []string{"1", "2", "3", "45"} {
		r.slide("F0", value)
	}
	r.settle()
	r.want("the calls for four moves, of which three had to wait", calls, 2)
	r.want("F0", r.row("F0").Value, "186.49408127")
	r.want("done", r.Lesson().Done, true)
	r.want("the axis", r.Settings().Axis, protocol.Frequency)
	r.Undo()
	r.settle()
	r.want("F0 after one undo", r.row("F0").Value, start)
	r.want("done after one undo", r.Lesson().Done, false)
}

func TestWorkComesBackFromLessonsWithoutStorage(t *testing.T) {
	r := newRig(t)
	r.selectTOAs(func(toa int) bool { return toa < 2 })
	r.Delete()
	r.settle()
	own := r.Session().ID
	r.follow("v1/lesson/residuals")
	r.follow("v1/lesson/relativity")
	r.want("a lesson's session is the user's", r.Session().ID == own, false)
	r.LeaveLesson(nil)
	r.settle()
	r.want("the TOAs", r.Summary().TOAs, "60")
	r.want("the guide is gone", r.Guide() == nil, true)
}

func TestLeavingWithNoEarlierWorkOpensTheExample(t *testing.T) {
	r := emptyRig(t)
	r.follow("v1/lesson/residuals")
	r.LeaveLesson(nil)
	r.settle()
	r.want("the pulsar", r.Pulsar().Name(), "J1614-2230")
}

func TestABadLinkSaysWhyAndChangesNothing(t *testing.T) {
	r := newRig(t)
	before := r.History().Now()
	for fragment, want := range map[string]string{
		"v1/lesson/astrology":    "no lesson called “astrology”",
		"v1/lesson/residuals/99": "has no step 99",
		"v1/work/H4sI":           "cut short",
		"v2/lesson/residuals":    "newer version",
		"top":                    "not a link of Tactus",
	} {
		if r.follow(fragment); !strings.Contains(r.Teaching.Fault, want) || r.History().Now() != before {
			t.Errorf("%s: the page says %q, want %q", fragment, r.Teaching.Fault, want)
		}
	}
}

func TestOnlyAFamilyOfOneGroupIsSetApart(t *testing.T) {
	r := emptyRig(t)
	r.follow("v1/lesson/neutron-star-mass/5") // whose model has T2CMETHOD, and many a T2EFAC
	r.want("the group of T2CMETHOD", r.row("T2CMETHOD").Group, "Settings")
	r.want("the group of DMX_0001", r.row("DMX_0001").Group, "DMX")
}

func TestALessonSurvivesABrokenModel(t *testing.T) {
	r := emptyRig(t)
	r.follow("v1/lesson/residuals/7")
	r.RemoveParameter("F1")
	r.settle()
	r.commit("edit", r.Pulsar().WithPar("F0 nonsense\n"))
	r.Act("check", "", nil)
	r.settle()
	r.want("done", r.Lesson().Done, false)
	r.Act("go", "7", nil)
	r.settle()
	r.want("the TOAs once the step is started again", r.Summary().TOAs, "105")
}
