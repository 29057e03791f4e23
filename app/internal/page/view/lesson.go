//go:build js

package view

import (
	"cmp"
	"slices"
	"strings"

	"tactus/app/internal/browser"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/protocol"
)

// lessons is the panel of a lesson's step, and the dialog of lessons, exercises and links.
// The worker lays out both, and each control names what it does in data-act.
type lessons struct {
	p            *page
	speaker      browser.Speaker
	finished     browser.Setting
	class, marks browser.Setting // the teacher's
	guide        protocol.Guide  // as shown
	dialog       []protocol.Node
	shown, reset memo[*protocol.Guide]
	pointed      memo[string]
	fault        memo[string]
	exhibiting   bool
}

func newLessons(p *page) *lessons {
	l := &lessons{p: p, finished: browser.SiteSetting("lessons")}
	l.class, l.marks = browser.SiteSetting("class"), browser.SiteSetting("hand-ins")
	p.Teaching.Site = browser.SiteURL()
	p.Teaching.Finished = l.finished.Get()
	l.recallClass()
	p.Teaching.Marking = func() bool { return dom.Root().Find("[open] #class").Exists() }
	p.Teaching.Present = l.present
	root := dom.Root()
	root.OnEach("click", "button[data-act]", l.act)
	root.OnEach("input", "input[data-act], form[data-act]", l.act)
	root.OnEach("submit", "form", func(_ dom.Element, e dom.Event) { e.Consume() })
	root.OnEach("click", "[data-copy]", func(button dom.Element, _ dom.Event) {
		button.SetFlag("data-copied", button.Closest(".copy").Find("input").Copy())
	})
	dom.OnWindow("hashchange", func(dom.Event) { l.followLink() })
	dom.OnWindow("storage", func(dom.Event) { l.recallClass() }) // another tab has changed something
	root.SetFlag("data-embed", embedded())
	return l
}

// recallClass keeps what the page has if the browser has stored nothing.
func (l *lessons) recallClass() {
	t := &l.p.Teaching
	t.Class, t.Marks = cmp.Or(l.class.Get(), t.Class), cmp.Or(l.marks.Get(), t.Marks)
}

// storeMarks leaves no earlier table behind if there is no room for this one.
func (l *lessons) storeMarks(marks string) {
	l.marks.Set("")
	l.marks.Set(marks)
	if l.marks.Get() != marks {
		l.p.Notify("This browser could not keep the table of hand-ins. Save it as CSV before you leave the page.")
	}
}

func embedded() bool { return strings.HasPrefix(browser.Fragment(), "v1/embed") }

// followLink opens what the address holds.
func (l *lessons) followLink() {
	fragment := browser.Fragment()
	if l.exhibiting {
		browser.Reload() // which brings back the work that the exhibit hid, or starts another
		return
	}
	if fragment == "" {
		return
	}
	l.exhibiting = strings.HasPrefix(fragment, "v1/exhibit")
	dom.Root().SetFlag("data-exhibit", l.exhibiting)
	dom.Root().SetFlag("data-embed", embedded())
	if !embedded() && !l.exhibiting {
		browser.DropFragment()
	}
	l.p.Teaching.Fault = ""
	l.p.Act(protocol.FollowLink, fragment, nil)
}

func (l *lessons) commands() []command {
	p := l.p
	ask := func(act string) func() {
		return func() {
			leaveOpenDialog()
			p.Act(act, "", nil)
		}
	}
	return []command{
		{id: "learn", label: "Lessons and exercises", keys: "L", run: ask(protocol.Learn)},
		{id: "share", run: ask(protocol.Share), enabled: p.hasPulsar},
		{id: "leave-lesson", run: p.saver.leaveLesson},
		{id: "dismiss-link", label: "Dismiss", run: func() { p.Teaching.Fault = "" }},
	}
}

func (l *lessons) act(control dom.Element, _ dom.Event) {
	if control.Is(".sound") && l.speaker.Wake() != nil {
		l.p.Notify("This browser cannot play sound.")
	}
	l.p.Act(control.Attr("data-act"), control.Attr("data-value"), control.Closest("form, #lesson, dialog").Fields())
	l.p.invalidate()
}

func (l *lessons) present(r *protocol.LessonReply) {
	dialog := dom.ByID("learn-dialog")
	if r.Close {
		dialog.CloseDialog()
	}
	if r.Dialog != nil {
		dialog.Update(l.dialog, r.Dialog)
		l.dialog = r.Dialog
		dialog.OpenDialog()
		if first := dialog.Find("[autofocus]"); first.Exists() {
			first.Focus()
		}
	}
	if r.Sound > 0 {
		l.speaker.Play(r.Sound)
	}
	if r.FileName != "" {
		dom.Save(r.FileName, r.File)
	}
	if r.Class != "" {
		l.class.Set(r.Class)
	}
	if r.Marks != "" {
		l.storeMarks(r.Marks)
	}
	if r.Finished != "" {
		l.finished.Set(r.Finished)
	}
}

func (l *lessons) render() {
	if fault := l.p.Teaching.Fault; l.fault.changed(fault) {
		dom.ByID("link-banner").Show(fault != "")
		dom.ByID("link-banner").Find("span").SetText(fault)
	}
	guide := l.p.Guide()
	if l.shown.changed(guide) {
		l.show(guide)
	}
	if _, _, busy := l.p.Busy(); busy {
		return // a slider may be ahead of the worker
	}
	if l.reset.changed(guide) {
		for _, input := range dom.Root().FindAll(":is(#lesson, #scene) input[data-act]") {
			input.SetValue(input.Attr("value"))
			input.SetChecked(input.Is("[checked]"))
		}
	}
	if l.pointed.changed(l.guide.Step + strings.Join(l.guide.Parameters, " ")) {
		l.pointOutParameters()
	}
}

func (l *lessons) show(guide *protocol.Guide) {
	panel, old := dom.ByID("lesson"), l.guide
	l.guide = (protocol.Guide{})
	if guide != nil {
		l.guide = *guide
	}
	panel.Show(guide != nil)
	if l.guide.Step != old.Step || l.guide.Show != old.Show {
		panel.SetAttr("data-panel", l.guide.Panel)
		dom.Root().SetAttr("data-show", l.guide.Show)
	}
	panel.Update(old.Nodes, l.guide.Nodes)
	figure := dom.ByID("scene")
	figure.Show(l.guide.Scene != nil)
	figure.Find("div").Update(old.Scene, l.guide.Scene)
	if guide == nil {
		return
	}
	if guide.Scene != nil && guide.Step != old.Step {
		browser.PlayScenes()
	}
	if guide.Step != old.Step {
		l.p.tabs.open(guide.Panel)
		dom.Root().ScrollTo(0, 0)
		if !embedded() || old.Step != "" { // a frame must not take the keyboard from its host
			panel.Find("h2").FocusInPlace()
		}
		return
	}
	if wanted := panel.Find("[data-focus]"); wanted.Exists() {
		wanted.FocusInPlace()
	}
	if news := panel.Find("[data-news]"); news.Exists() {
		news.Reveal()
	}
}

// pointOutParameters marks the rows that the step is about.
func (l *lessons) pointOutParameters() {
	for _, row := range dom.Root().FindAll(".parameter") {
		row.SetFlag("data-wanted", slices.Contains(l.guide.Parameters, row.Attr("data-name")))
	}
	if rows := dom.Root().FindAll("[data-wanted]"); len(rows) > 0 {
		list := rows[0].Closest(".groups")
		list.ScrollTo(0, 0)
		if last := rows[len(rows)-1].Box(); last.Top+last.Height > list.Box().Top+list.Box().Height {
			list.ScrollTo(0, rows[0].Box().Top-list.Box().Top-list.Box().Height/3)
		}
	}
}
