package state

import (
	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
)

// ListTables hands show the tables in use, or the reason that they cannot be listed.
func (pg *Page) ListTables(show func([]protocol.TableRow, error)) {
	pg.client.Do(client.Task{
		Label: "Reading the tables",
		Start: func() {
			client.Call(pg.client, protocol.ListTables, pg.Work().Tables, func(rows []protocol.TableRow) {
				show(rows, nil)
			})
		},
		Fail: func(err error) { show(nil, err) },
	})
}

// ChangeData updates the tables or adds a site, as one step that can be undone, and then calls done.
func (pg *Page) ChangeData(change protocol.DataChange, done func(error)) {
	pg.client.Do(client.Task{
		Label: "Updating the tables",
		Start: func() {
			change.Work = pg.Work()
			client.Call(pg.client, protocol.ChangeData, change, func(opened protocol.Opened) {
				pg.accept(opened)
				done(nil)
			})
		},
		Fail: done,
	})
}

// RemoveTable stops using one of the user's tables.
func (pg *Page) RemoveTable(name string) {
	pg.do("", func() {
		w := pg.Work()
		w.Tables = w.Tables.Without(name)
		pg.setHistory(pg.history.Then(document.Step{Action: "remove " + name, Work: w.Outdated()}))
	})
}

// Update returns the latest data update as a file, or nil if there has been none.
func (pg *Page) Update() []byte { return pg.contents[pg.Work().Tables.Update] }
