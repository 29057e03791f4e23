package state

import "tactus/app/internal/document"

// Change is a named step that was worked out elsewhere, as by a tool.
type Change struct {
	Name     string // as it reads after "Undo": "use the solution"
	Pulsar   string // an ID; empty for the active pulsar, or for a new one if none is open
	Par      string // the new model; empty to keep it
	Tim      []byte // a tim file with no INCLUDE; empty to keep the TOAs
	AddsTOAs bool   // Tim joins the TOAs. Otherwise it replaces them, with their deletions, wraps and JUMP flags.
	Profiles []byte // of those TOAs, as package archives stores them
}

// Apply makes a change, as one step of the history.
func (pg *Page) Apply(c Change) {
	pg.do("", func() {
		p := pg.Pulsar()
		if c.Pulsar != "" {
			p = pg.Work().Find(c.Pulsar)
		}
		if p == nil && c.Pulsar != "" {
			pg.Notify("That pulsar is no longer open.")
			return
		}
		if p == nil {
			p = &document.Pulsar{ID: document.NewID()}
		}
		pg.Activate(p.ID)
		pg.commit(c.Name, pg.changed(p, c))
		pg.FitHeight()
	})
}

func (pg *Page) changed(p *document.Pulsar, c Change) *document.Pulsar {
	if c.Par != "" {
		p = p.WithPar(c.Par)
	}
	p = p.WithProfiles(c.Profiles, pg.contents)
	return p.Changed(func(q *document.Pulsar) {
		if q.ParName == "" && c.Par != "" {
			q.ParName, q.Opened = q.FileStem()+".par", c.Par
		}
		switch {
		case len(c.Tim) == 0:
		case c.AddsTOAs && q.TimName != "":
			*q = *q.WithMoreTOAs(c.Tim, pg.contents)
		default:
			if q.TimName == "" {
				q.TimName = q.FileStem() + ".tim"
			}
			q.Files = document.Files{q.TimName: pg.contents.Add(c.Tim)}
			q.Marks, q.Fit = nil, nil
		}
	})
}
