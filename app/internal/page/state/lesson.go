package state

import (
	"encoding/json"
	"maps"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/page/storage"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// Teaching is the state of the lessons, exercises and links.
type Teaching struct {
	Site, Finished string
	// Present is handed the parts of each reply that are not state: a dialog, a sound or a file.
	Present      func(*protocol.LessonReply)
	Fault        string      // why a link could not be followed
	Class, Marks string      // the teacher's, as they are stored
	Marking      func() bool // reports whether the teacher is asking for hand-ins; it may be nil

	guide    *protocol.Guide
	reviewed protocol.Job
	sliding  *protocol.LessonCall // the latest move of a slider, until it is sent
	amended  *document.Step       // the last step that was amended
	aside    *storage.Session     // the work that a lesson took the place of
}

// Lesson returns the student's place, or nil if the active pulsar is not a lesson's.
func (pg *Page) Lesson() *document.Lesson {
	if p := pg.Pulsar(); p != nil {
		return p.Lesson
	}
	return nil
}

// Guide returns the lesson's step, or nil. The last stands while the worker lays out the next.
func (pg *Page) Guide() *protocol.Guide {
	if pg.Lesson() == nil {
		return nil
	}
	return pg.Teaching.guide
}

// Amending reports whether the present step only adjusts the one that it replaced, as a slider does.
func (pg *Page) Amending() bool { return pg.Teaching.amended == pg.history.Now() }

// Act hands the worker something that was done in a lesson or its dialogs.
func (pg *Page) Act(act, value string, fields map[string]string) {
	t := &pg.Teaching
	ask := &protocol.LessonCall{Act: act, Value: value, Fields: fields}
	if act == protocol.Slide {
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
	pg.client.Do(client.Task{
		Label: "Working",
		Start: func() {
			sent()
			pg.teach(*ask)
		},
		Fail: func(err error) {
			sent()
			t.Present(&protocol.LessonReply{Close: true}) // or the dialog would hide the cause
			if act == protocol.FollowLink {
				// A notice would be cleared when the first pulsar opens.
				t.Fault = "That link could not be opened: " + err.Error() + "."
				return
			}
			pg.ShowError(err)
		},
	})
}

func (pg *Page) teach(ask protocol.LessonCall) {
	t := &pg.Teaching
	ask.Job, ask.Site, ask.Finished = pg.job(pg.Pulsar()), t.Site, t.Finished
	if ask.Act == protocol.Share {
		w := pg.Work()
		ask.Work = &w
		ask.View, _ = json.Marshal(pg.settings) // which are finite
	}
	if ask.Act == protocol.Class {
		ask.Class, ask.Marks = t.Class, t.Marks
	}
	client.Call(pg.client, protocol.Teach, ask, func(r protocol.LessonReply) {
		switch {
		case r.Open != nil:
			pg.begin(*r.Open, r.Action)
			pg.CloseTools()
		case r.Pulsar != nil:
			pg.replace(ask.Pulsar, r.Pulsar, r.Action)
		}
		if r.View != nil {
			pg.settings = residualplot.Default()
			pg.zoom = figure.Zoom{}
			pg.selection = selection{}
			pg.cursor = cursor{}
			if json.Unmarshal(r.View, &pg.settings) != nil {
				pg.settings = residualplot.Default()
			}
		} else if r.Pulsar != nil {
			pg.show(pg.job(r.Pulsar), &r.Result)
		}
		if r.Guide != nil {
			t.guide, t.reviewed = r.Guide, pg.job(pg.Pulsar())
		}
		if r.Finished != "" {
			t.Finished = r.Finished
		}
		if r.Class != "" {
			t.Class = r.Class
		}
		if r.Marks != "" {
			t.Marks = r.Marks
		}
		if ask.Files != nil {
			pg.arriving = nil
		}
		t.Present(&r)
	})
}

// markHandIns passes the files that are being opened to the teacher's dialog.
func (pg *Page) markHandIns() {
	pg.teach(protocol.LessonCall{Act: protocol.Class, Value: protocol.HandIns, Files: pg.arriving})
}

// begin starts a session of its own for what a link holds, and sets aside the user's.
func (pg *Page) begin(w document.Work, action string) {
	lesson, old := w.Pulsars[0].Lesson, pg.Lesson()
	var history document.History // a lesson's starts empty, so that undo cannot leave it
	switch {
	case lesson != nil && old != nil:
		lesson.Back = old.Back
	case lesson != nil && len(pg.history.Steps) > 0:
		aside := pg.Session()
		lesson.Back = aside.ID
		pg.Teaching.aside = &aside
	default:
		history = pg.history
	}
	pg.session = document.NewID()
	pg.forgetRelease()
	pg.setHistory(history.Then(document.Step{Action: action, Work: w}))
}

// replace makes a step, or amends the present one if the action has no name or is the same again.
func (pg *Page) replace(old, p *document.Pulsar, action string) {
	step := document.Step{Action: action, Work: pg.Work().With(p)}
	pg.active = p.ID
	if old.ID != p.ID {
		step.Work = step.Work.Without(old.ID)
	}
	if now := pg.history.Now().Action; action != "" && (action != now || pg.history.CanRedo()) {
		pg.setHistory(pg.history.Then(step))
		return
	}
	notice := pg.Notice
	pg.setHistory(pg.history.Amended(step.Work))
	pg.Notice = notice
	pg.Teaching.amended = pg.history.Now()
}

// review brings the lesson up to date with what the student has done to the pulsar.
func (pg *Page) review() (started bool) {
	job, t := pg.job(pg.Pulsar()), &pg.Teaching
	if pg.Lesson() == nil || job.Pulsar == t.reviewed.Pulsar && job.Query == t.reviewed.Query {
		return false
	}
	t.reviewed = job
	pg.client.Do(client.Task{
		Label: "Checking",
		Start: func() { pg.teach(protocol.LessonCall{Act: protocol.Review}) },
		Fail:  pg.ShowError,
	})
	return true
}

// LeaveLesson goes back to the work that was open before. stored is that work as the browser has it, or nil.
func (pg *Page) LeaveLesson(stored *storage.Session) {
	back := stored
	if aside := pg.Teaching.aside; aside != nil && pg.Lesson() != nil && aside.ID == pg.Lesson().Back {
		// Storage may have failed, or never have had this work. If it has, another tab may have added to it.
		if stored == nil {
			back, aside.ID = aside, document.NewID()
		} else if !aside.History.Lacks(stored.History.Now()) {
			back, aside.ID = aside, stored.ID
			maps.Copy(aside.Contents, stored.Contents)
		}
	}
	pg.Teaching.aside = nil
	if back == nil {
		back = &storage.Session{ID: document.NewID()}
	}
	pg.Start(back)
}
