package compute

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"slices"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/inbox"
)

// Example is an entry of examples/index.json.
type Example struct {
	Name, Description, Credit string
	Files                     struct{ Par, Tim, Archives string }
}

// Examples reads the list of a site's examples.
func Examples(site fs.FS) (all []Example, err error) {
	index, err := fs.ReadFile(site, "examples/index.json")
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(index, &all)
	return all, err
}

func (s *Server) listExamples(context.Context, struct{}) (list []protocol.Example, err error) {
	all, err := Examples(s.site)
	for _, e := range all {
		list = append(list, protocol.Example{ID: e.Name, Summary: e.Description})
	}
	return list, err
}

func (s *Server) open(ctx context.Context, o protocol.Opening) (protocol.Opened, error) {
	if o.Example == "" {
		return s.openFiles(ctx, o)
	}
	all, err := Examples(s.site)
	if err != nil {
		return protocol.Opened{}, err
	}
	i := slices.IndexFunc(all, func(e Example) bool { return e.Name == o.Example })
	if i < 0 {
		return protocol.Opened{}, fmt.Errorf("there is no example called %s", o.Example)
	}
	if all[i].Files.Archives != "" {
		return s.openArchivesExample(ctx, o, all[i])
	}
	opened, err := s.openExample(ctx, o, all[i])
	beginsVisit := i == 0 && len(o.Work.Pulsars) == 0
	if err == nil && beginsVisit && s.GiveWay != nil {
		s.rehearse(s.pulsars[opened.Active])
	}
	return opened, err
}

// openArchivesExample drops a zip of archives where no pulsar is active, and leaves the fit to the user.
func (s *Server) openArchivesExample(ctx context.Context, o protocol.Opening, e Example) (protocol.Opened, error) {
	data, err := fs.ReadFile(s.site, "examples/"+e.Files.Archives)
	if err != nil {
		return protocol.Opened{}, err
	}
	id := s.contents.Add(data)
	defer delete(s.contents, id)
	o.Active, o.Files = "", document.Files{e.Files.Archives: id}
	opened, err := s.openFiles(ctx, o)
	if err == nil {
		credited := opened.Work.Find(opened.Active).Changed(func(p *document.Pulsar) { p.Credit = e.Credit })
		opened.Work = opened.Work.With(credited)
	}
	return opened, err
}

func (s *Server) openFiles(ctx context.Context, o protocol.Opening) (protocol.Opened, error) {
	files, err := inbox.Unpack(o.Files, s.contents, s.Extras.Unzip)
	if err != nil {
		return protocol.Opened{}, err
	}
	if s.Extras.Openers == nil && len(o.Observations) > 0 {
		return protocol.Opened{}, protocol.ErrNeedsToolbox
	}
	for name, data := range files {
		if s.Extras.Openers == nil && inbox.ForToolbox(name, data) {
			return protocol.Opened{}, protocol.ErrNeedsToolbox
		}
	}
	for _, open := range s.Extras.Openers {
		if opened, err := open(ctx, o, files); err != ErrNotMine {
			return opened, err
		}
	}
	opened, err := inbox.Place(o, files, s.contents)
	release, isRelease := err.(*inbox.Release)
	switch {
	case !isRelease:
		return opened, err
	case s.Extras.OpenRelease == nil:
		return opened, protocol.ErrNeedsToolbox
	}
	return s.Extras.OpenRelease(release)
}

// openExample opens an example as if the user had, and fits it.
func (s *Server) openExample(ctx context.Context, o protocol.Opening, e Example) (protocol.Opened, error) {
	o.Files = document.Files{}
	for _, name := range []string{e.Files.Par, e.Files.Tim} {
		data, err := fs.ReadFile(s.site, "examples/"+name)
		if err != nil {
			return protocol.Opened{}, err
		}
		o.Files[name] = s.contents.Add(data)
		defer delete(s.contents, o.Files[name])
	}
	opened, err := inbox.Open(o, s.contents)
	if err != nil {
		return opened, err
	}
	fitted, err := s.fitPulsar(ctx, protocol.Job{Pulsar: opened.Work.Find(opened.Active), Tables: opened.Work.Tables})
	if err != nil {
		return opened, err
	}
	fitted.Credit = e.Credit
	opened.Work = opened.Work.With(fitted)
	return opened, nil
}
