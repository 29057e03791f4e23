//go:build js

package view

import (
	"tactus/app/internal/document"
	"tactus/app/internal/page/dom"
	"tactus/app/internal/page/state"
	"tactus/app/internal/protocol"
)

// dataDialog lists the tables in use, and updates or adds to them.
type dataDialog struct {
	p      *page
	dialog dom.Element
}

func newDataDialog(p *page) *dataDialog {
	d := &dataDialog{p: p, dialog: dom.ByID("data-dialog")}
	for _, id := range []string{"file-input", "folder-input"} {
		dom.ByID(id).On("change", func(dom.Event) { d.dialog.CloseDialog() })
	}
	return d
}

func (d *dataDialog) commands() []command {
	p := d.p
	return []command{
		{
			id:      "save-json",
			label:   "Save a record of the fit",
			run:     func() { p.Export("json", dom.Save) },
			enabled: p.HasResiduals,
		},
		{id: "data", label: "List and update the data tables", run: d.show},
		{id: "update-data", run: d.update},
		{id: "add-site", run: d.addSite},
		{
			id:      "save-update",
			run:     func() { dom.Save(document.UpdateName, p.Update()) },
			enabled: func() bool { return p.Update() != nil },
		},
	}
}

func (d *dataDialog) show() {
	leaveOpenDialog()
	d.say("Reading the tables…", nil)
	d.dialog.OpenDialog()
	d.p.ListTables(d.list)
}

func fieldValue(id string) string { return dom.ByID(id).Value() }

// update leaves the dialog, which would cover the progress and the way to cancel.
func (d *dataDialog) update() {
	d.dialog.CloseDialog()
	change := protocol.DataChange{
		ClockURL: fieldValue("data-clock-url"),
		IERSURL:  fieldValue("data-iers-url"),
		Skip:     fieldValue("data-skip"),
	}
	d.p.ChangeData(change, func(err error) {
		if err != nil {
			d.p.ShowError(err)
		}
	})
}

func (d *dataDialog) addSite() {
	change := protocol.DataChange{
		AddSite:  true,
		Site:     fieldValue("site-name"),
		Position: fieldValue("site-position"),
		Clock:    fieldValue("site-clock"),
	}
	d.p.ChangeData(change, func(err error) {
		d.say("", err)
		if err == nil {
			d.dialog.CloseDialog()
		}
	})
}

func (d *dataDialog) say(text string, err error) {
	if err != nil {
		text = state.Sentence(err.Error())
	}
	message := dom.ByID("data-message")
	message.SetText(text)
	message.SetFlag("data-error", err != nil)
}

func (d *dataDialog) list(rows []protocol.TableRow, err error) {
	d.say("", err)
	dom.List(dom.ByID("data-rows"), "t-data-row", rows, func(item dom.Element, row protocol.TableRow) {
		item.SetFlag("data-error", row.Attention)
		item.Find(".name").SetText(row.Name)
		item.Find(".detail").SetText(row.Detail)
		item.Find(".source").SetText(row.Source)
		item.Find(".last").SetText(row.Last)
		item.Find(".note").SetText(row.Note)
	})
}
