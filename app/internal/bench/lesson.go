package bench

import (
	"encoding/json"
	"maps"

	"tactus/app/internal/keep"
	"tactus/app/internal/remote"
	"tactus/app/internal/residualplot"
	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/internal/figure"
)

// Teaching is the state of the lessons, exercises and links.
type Teaching struct {
	Site, Finished string
	// Present is handed the parts of each reply that are not the bench's: a dialog, a sound or a file.
	Present func(*wire.Reply)
	Fault   string // why a link could not be followed

	guide    *wire.Guide
	reviewed wire.Job
	sliding  *wire.Ask     // has not been sent yet
	amended  *work.Step    // the last step that was
	aside    *keep.Session // the work that a lesson took the place of
}

// Lesson returns the student's place, or nil if the active pulsar is not a lesson's.
func (b *Bench) Lesson() *work.Lesson {
	if p := b.Pulsar(); p != nil {
		return p.Lesson
	}
	return nil
}

// Guide returns the lesson's step, or nil. The last stands while the worker lays out the next.
func (b *Bench) Guide() *wire.Guide {
	if b.Lesson() == nil {
		return nil
	}
	return b.Teaching.guide
}

// Amending reports whether the present step only adjusts the one that it replaced, as a slider does.
func (b *Bench) Amending() bool { return b.Teaching.amended == b.history.Now() }

// Act hands the worker something that was done in a lesson or its dialogs.
func (b *Bench) Act(act, value string, fields map[string]string) {
	t, ask := &b.Teaching, &wire.Ask{Act: act, Value: value, Fields: fields}
	if act == wire.Slide {
		if t.sliding != nil && t.sliding.Value == value {
			*t.sliding = *ask // only the latest place matters
			return
		}
		t.sliding = ask
	}
	sent := func() {
		if t.sliding == ask {
			t.sliding = nil
		}
	}
	b.client.Do(remote.Task{
		Label: "Working",
		Start: func() { sent(); b.teach(*ask) },
		Fail: func(err error) {
			sent()
			t.Present(&wire.Reply{Close: true}) // or the dialog would hide the cause
			if act == wire.FollowLink {
				t.Fault = "That link could not be opened: " + err.Error() + "." // a notice would not outlast the start
				return
			}
			b.Complain(err)
		},
	})
}

func (b *Bench) teach(ask wire.Ask) {
	t := &b.Teaching
	ask.Job, ask.Site, ask.Finished = b.job(b.Pulsar()), t.Site, t.Finished
	if ask.Act == wire.Share {
		w := b.Work()
		ask.Work = &w
		ask.View, _ = json.Marshal(b.settings) // which are finite
	}
	remote.Call(b.client, wire.Teach, ask, func(r wire.Reply) {
		switch {
		case r.Open != nil:
			b.begin(*r.Open, r.Action)
			b.Tools.Open = false
		case r.Pulsar != nil:
			b.replace(ask.Pulsar, r.Pulsar, r.Action)
		}
		if r.View != nil {
			b.settings, b.zoom, b.selection, b.cursor = residualplot.Default(), figure.Zoom{}, selection{}, cursor{}
			if json.Unmarshal(r.View, &b.settings) != nil {
				b.settings = residualplot.Default()
			}
		} else if r.Pulsar != nil {
			b.show(b.job(r.Pulsar), &r.Result)
		}
		if r.Guide != nil {
			t.guide, t.reviewed = r.Guide, b.job(b.Pulsar())
		}
		if r.Finished != "" {
			t.Finished = r.Finished
		}
		t.Present(&r)
	})
}

// begin starts a session of its own for what a link holds, and sets aside the user's.
func (b *Bench) begin(w work.Work, action string) {
	if lesson, old := w.Pulsars[0].Lesson, b.Lesson(); lesson != nil && old != nil {
		lesson.Back = old.Back
	} else if lesson != nil && len(b.history.Steps) > 0 {
		aside := b.Session()
		lesson.Back, b.Teaching.aside = aside.ID, &aside
	} else {
		b.session = work.NewID()
		b.travel(b.history.Then(work.Step{Action: action, Work: w}))
		return
	}
	b.session = work.NewID()
	b.travel(work.History{}.Then(work.Step{Action: action, Work: w}))
}

// replace makes a step, or amends the present one if the action has no name or is the same again.
func (b *Bench) replace(old, p *work.Pulsar, action string) {
	step := work.Step{Action: action, Work: b.Work().With(p)}
	if b.active = p.ID; old.ID != p.ID {
		step.Work = step.Work.Without(old.ID)
	}
	if now := b.history.Now().Action; action != "" && (action != now || b.history.CanRedo()) {
		b.travel(b.history.Then(step))
		return
	}
	notice := b.Notice
	b.travel(b.history.Amended(step.Work))
	b.Notice, b.Teaching.amended = notice, b.history.Now()
}

// review brings the lesson up to date with what the student has done on the bench.
func (b *Bench) review() (started bool) {
	job, t := b.job(b.Pulsar()), &b.Teaching
	if b.Lesson() == nil || job.Pulsar == t.reviewed.Pulsar && job.Query == t.reviewed.Query {
		return false
	}
	t.reviewed = job
	b.client.Do(remote.Task{Label: "Checking", Start: func() { b.teach(wire.Ask{Act: wire.Review}) }, Fail: b.Complain})
	return true
}

// LeaveLesson goes back to the work that was open before. stored is that work as the browser has it, or nil.
func (b *Bench) LeaveLesson(stored *keep.Session) {
	back := stored
	if aside := b.Teaching.aside; aside != nil && b.Lesson() != nil && aside.ID == b.Lesson().Back {
		// Storage may have failed, or never have had this work. If it has, another tab may have added to it.
		if stored == nil {
			back, aside.ID = aside, work.NewID()
		} else if !aside.History.Lacks(stored.History.Now()) {
			back, aside.ID = aside, stored.ID
			maps.Copy(aside.Contents, stored.Contents)
		}
	}
	if b.Teaching.aside = nil; back == nil {
		back = &keep.Session{ID: work.NewID()}
	}
	b.Start(back)
}
