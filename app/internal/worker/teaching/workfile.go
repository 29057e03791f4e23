package teaching

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"path"
	"slices"
	"unicode/utf8"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/app/internal/worker/teaching/link"
)

const (
	workFormat  = "tactus-work"
	workVersion = 1
)

// workFile is a piece of work, as a .tactus file and a link hold it.
type workFile struct {
	Format  string                     `json:"format"`
	Version int                        `json:"version"`
	Work    document.Work              `json:"work"`
	View    json.RawMessage            `json:"view,omitempty"`
	Texts   map[document.FileID]string `json:"texts,omitempty"`
	Binary  map[document.FileID][]byte `json:"binary,omitempty"`
}

var errDamagedWork = errors.New("the work in it is damaged")

func isWork(name string, data []byte) bool {
	start := bytes.TrimSpace(data[:min(len(data), 100)])
	looksRight := bytes.HasPrefix(start, []byte("{")) && bytes.Contains(start, []byte(`"`+workFormat+`"`))
	return looksRight || path.Ext(name) == ".tactus"
}

func writeWork(w document.Work, contents document.Contents, view json.RawMessage) ([]byte, error) {
	file := workFile{workFormat, workVersion, w, view, map[document.FileID]string{}, map[document.FileID][]byte{}}
	for _, id := range w.FileIDs() {
		if data := contents[id]; utf8.Valid(data) && !bytes.Contains(data, []byte{0}) {
			file.Texts[id] = string(data)
		} else {
			file.Binary[id] = data
		}
	}
	return json.Marshal(file)
}

// readWork checks all that the page relies on, and adds the files to contents. Everything
// gets a new ID, since the page may have the same work open, or an edited copy of it.
func readWork(encoded []byte, contents document.Contents) (w document.Work, view json.RawMessage, err error) {
	var file workFile
	err = json.Unmarshal(encoded, &file) // which reads the version even if other fields have changed their types
	switch {
	case file.Format == workFormat && file.Version > workVersion:
		return w, nil, link.ErrLater
	case err != nil || file.Format != workFormat || file.Version < 1:
		return w, nil, errDamagedWork
	case len(file.Work.Pulsars) == 0 || slices.Contains(file.Work.Pulsars, nil) || checkCount(file.Work) != nil:
		return w, nil, errDamagedWork
	}
	whole := true
	adopt := func(id document.FileID) document.FileID {
		data, found := file.Binary[id]
		if text, isText := file.Texts[id]; isText {
			data, found = []byte(text), true
		}
		whole = whole && found
		return contents.Add(data)
	}
	// Each is adopted once, so that a small document cannot fill the memory with copies.
	adopted := map[document.FileID]document.FileID{}
	renew := func(files document.Files) {
		for name, id := range files {
			if adopted[id] == "" {
				adopted[id] = adopt(id)
			}
			files[name] = adopted[id]
		}
	}
	w = file.Work
	for _, files := range []document.Files{w.Tables.Clocks, w.Tables.Ephemerides, w.Tables.Sites} {
		renew(files)
	}
	if w.Tables.Update != "" {
		w.Tables.Update = adopt(w.Tables.Update)
	}
	for _, p := range w.Pulsars {
		renew(p.Files)
		renew(p.Profiles)
		p.ID, p.Lesson = document.NewID(), withoutProgress(p.Lesson)
		whole = whole && isValid(p, contents)
	}
	if !whole {
		return document.Work{}, nil, errDamagedWork
	}
	return w, validView(file.View), nil
}

// withoutProgress drops the claim that any step is done, so that the page checks it again. It also drops the way
// back, which leads to work in the sender's browser.
func withoutProgress(place *document.Lesson) *document.Lesson {
	if place == nil {
		return nil
	}
	to, err := link.Parse(place.Link)
	if err != nil || to.Lesson == "" && to.Exercise == nil {
		return nil
	}
	kept := *place
	kept.Done, kept.Passed, kept.Back = false, 0, ""
	return &kept
}

func isValid(p *document.Pulsar, contents document.Contents) bool {
	if p.ParName == "" && p.TimName == "" || p.TimName != "" && p.Files[p.TimName] == "" {
		return false
	}
	all := []document.Marks{p.Marks}
	if p.Fit != nil {
		all = append(all, p.Fit.AbsorbedWraps)
	}
	for _, marks := range all {
		for name, runs := range marks {
			last, lines := 0, 1+len(contents[p.Files[name]])
			if p.Files[name] == "" {
				delete(marks, name) // of a file that is no longer included
				continue
			}
			for _, run := range runs {
				if run.First <= last || run.Last < run.First || run.Last > lines {
					return false
				}
				last = run.Last
			}
		}
	}
	return true
}

// validView returns the plot's settings, or the defaults if they make no sense.
func validView(view json.RawMessage) json.RawMessage {
	s := residualplot.Default()
	err := json.Unmarshal(view, &s)
	known := slices.Contains([]string{protocol.PreFit, protocol.PostFit, protocol.Whitened}, s.Residual)
	if err != nil || !known || math.Abs(s.Reach) > 1e9 {
		return json.RawMessage("{}")
	}
	return view
}
