//go:build js

package view

import (
	"bytes"
	"fmt"
	"time"

	"tactus/app/internal/browser"
	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/storage"
)

// viewDelay spaces out the saves that only a change of view asks for, as during a pan.
const viewDelay = 500 * time.Millisecond

// saver keeps the stored session in step with the page. Storage blocks, so
// its jobs run in a goroutine, one at a time, and report back as handlers.
type saver struct {
	p        *page
	sessions storage.Sessions
	tab      browser.Setting // the session that this tab comes back to
	jobs     []func() (then func())
	restored bool

	step    *document.Step // as last saved
	view    []byte
	waiting bool // for viewDelay to pass
}

func newSaver(p *page) *saver {
	s := &saver{p: p, tab: browser.TabSetting("session")}
	s.sessions.Store = &browser.Store{Name: "tactus-work " + browser.SiteURL()}
	if browser.HasLocks() {
		s.sessions.Locks = browser.Locks{}
	}
	return s
}

func (s *saver) do(job func() (then func())) {
	s.jobs = append(s.jobs, job)
	if len(s.jobs) == 1 {
		s.next()
	}
}

func (s *saver) next() {
	dom.Root().SetFlag("data-saving", len(s.jobs) > 0 || s.waiting)
	if len(s.jobs) == 0 {
		return
	}
	job := s.jobs[0]
	go func() {
		then := job()
		dom.After(0, func() {
			then()
			s.jobs = s.jobs[1:]
			s.next()
		})
	}()
}

// restore starts the page with this tab's work after a reload, or in a new tab with the latest that is free.
func (s *saver) restore() {
	id := s.tab.Get()
	s.do(func() func() {
		load := s.sessions.Latest
		if id != "" {
			load = func() (*storage.Session, error) { return s.sessions.Restore(id) }
		}
		session, err := load()
		return func() {
			s.restored = true
			if session != nil {
				s.p.Resume(session)
			}
			s.p.lessons.followLink()
			s.p.Start(nil)
			if err == storage.ErrUnreadable {
				s.warn("Your earlier work could not be opened: " + err.Error() + ".")
			} else {
				s.report(err)
			}
		}
	})
}

// saveIfChanged saves a new step at once, and a new view or an amendment before long.
func (s *saver) saveIfChanged() {
	history := s.p.History()
	switch {
	case len(history.Steps) == 0:
	case history.Now() != s.step && !s.p.Amending():
		s.save()
	case !s.waiting && (history.Now() != s.step || !bytes.Equal(s.p.SavedView(), s.view)):
		s.waiting = true
		dom.Root().SetFlag("data-saving", true)
		dom.After(viewDelay, func() {
			s.waiting = false
			s.save()
		})
	}
}

func (s *saver) save() {
	session := s.p.Session()
	s.step, s.view = session.History.Now(), session.View
	exhibiting := s.p.lessons.exhibiting // visitors leave nothing behind
	if !exhibiting {
		s.tab.Set(session.ID)
	}
	// The example that a visit opens with is not work, and must not hide the user's latest.
	untouched := len(session.History.Steps) <= 1 && s.step.Fresh && !s.p.Tools.Used()
	s.do(func() func() {
		if untouched || exhibiting {
			return func() {}
		}
		err := s.sessions.Save(session, time.Now())
		return func() { s.report(err) }
	})
}

func (s *saver) report(err error) {
	if err == nil {
		s.warn("")
		return
	}
	if err == storage.ErrNoRoomForAttached {
		s.warn("This browser keeps your work on the bench, but has no room for the tools’ results. " +
			"Save those that you need.")
		return
	}
	const advice = "You can go on, but save your files before you close the tab."
	s.warn("This browser cannot keep your work (" + err.Error() + "). " + advice)
}

func (s *saver) warn(text string) {
	banner := dom.ByID("storage-banner")
	banner.SetText(text)
	banner.Show(text != "")
}

// list hands show the other sessions. Storage that fails has been reported already.
func (s *saver) list(show func([]storage.Summary)) {
	s.do(func() func() {
		others, _ := s.sessions.Others()
		return func() { show(others) }
	})
}

func (s *saver) resume(id string) {
	s.do(func() func() {
		session, err := s.sessions.Restore(id)
		return func() {
			switch {
			case err != nil:
				s.p.ShowError(fmt.Errorf("that work could not be opened: %w", err))
			case session == nil:
				s.p.Notify("That work has been forgotten.")
			default:
				s.p.Resume(session)
			}
		}
	})
}

// leaveLesson goes back to the work that was open before. The lesson stays among the earlier work.
func (s *saver) leaveLesson() {
	lesson := s.p.Lesson()
	if lesson == nil {
		return
	}
	s.save()
	s.p.reading++
	s.do(func() func() {
		stored, _ := s.sessions.Restore(lesson.Back) // the state has a copy, unless the page has been reloaded
		return func() {
			s.p.reading--
			s.p.LeaveLesson(stored)
		}
	})
}

func (s *saver) forget(id string) {
	s.do(func() func() {
		err := s.sessions.Forget(id)
		return func() {
			if err != nil {
				leaveOpenDialog()
				s.p.ShowError(fmt.Errorf("that work was not forgotten: %w", err))
			}
		}
	})
}
