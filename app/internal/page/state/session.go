package state

import (
	"encoding/json"
	"maps"

	"tactus/app/internal/page/storage"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// savedView is the stored form of what is not undone.
type savedView struct {
	Active   string                `json:"active"`
	Settings residualplot.Settings `json:"settings"`
	Zoom     figure.Zoom           `json:"zoom"`
}

// SavedView returns the view as it is stored.
func (pg *Page) SavedView() []byte {
	// The zoom is finite, so this cannot fail.
	view, _ := json.Marshal(savedView{pg.active, pg.settings, pg.zoom})
	return view
}

// Session returns what must be stored to carry on later.
func (pg *Page) Session() storage.Session {
	return storage.Session{ID: pg.session, History: pg.history, Contents: maps.Clone(pg.contents), View: pg.SavedView()}
}

// Resume carries on with a stored session.
func (pg *Page) Resume(s *storage.Session) {
	pg.do("", func() {
		view := savedView{Settings: residualplot.Default()}
		if json.Unmarshal(s.View, &view) != nil {
			view = savedView{Settings: residualplot.Default()}
		}
		maps.Copy(pg.contents, s.Contents)
		pg.session, pg.active, pg.settings = s.ID, view.Active, view.Settings
		pg.setHistory(s.History)
		pg.zoom, pg.chart = view.Zoom, nil
	})
}
