package compute

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/lazyfs"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/tim"
)

// pulsarCache is what has been computed of a pulsar, from its files through to its residuals.
type pulsarCache struct {
	timName string
	files   document.Files
	source  *tim.File
	flags   []flagUse
	byDate  []int     // the TOAs from the earliest, once they have been sorted
	colour  colouring // the last

	located     *engine.Pulsar // any form of the pulsar, for its geometry
	now, before *snapshot
}

// snapshot is a model on the edited TOAs.
type snapshot struct {
	par    string
	marks  document.Marks
	off    []string
	pulsar *engine.Pulsar
	used   *engine.Residuals
	unused *engine.Residuals

	columns map[string][]float64
	next    *engine.Fit // the fit that starts here, once it has been run
	early   *earlyFit   // the same, if it was begun before it was asked for
	origin  *engine.Fit // the fit that ended here, if this server ran it
}

func (s *Server) folder(files document.Files) fs.FS {
	contents := map[string][]byte{}
	for name, id := range files {
		contents[name] = s.contents[id]
	}
	return lazyfs.Of(contents)
}

// useTables starts afresh if the user's tables have changed.
func (s *Server) useTables(t document.Tables) error {
	if s.data != nil && t.Equal(s.tables) {
		return nil
	}
	builtin, err := fs.Sub(s.site, "data")
	if err != nil {
		return err
	}
	var options engine.DataOptions
	if len(t.Clocks) > 0 {
		options.Clocks = []fs.FS{s.folder(t.Clocks)}
	}
	if len(t.Ephemerides) > 0 {
		options.Ephemerides = []fs.FS{s.folder(t.Ephemerides)}
	}
	if len(t.Sites) > 0 {
		sites := document.Files{}
		for name, id := range t.Sites {
			sites["observatory/"+name] = id
		}
		options.Added = s.folder(sites)
	}
	if t.Update != "" {
		if s.Extras.OpenUpdate == nil {
			s.needsToolbox = true
			return protocol.ErrNeedsToolbox
		}
		if options.Updated, err = s.Extras.OpenUpdate(s.contents[t.Update]); err != nil {
			return err
		}
	}
	s.tables = t
	s.data = engine.NewData(builtin, options)
	clear(s.pulsars)
	return nil
}

// readTOAs returns the cache of a pulsar, with its TOAs read.
func (s *Server) readTOAs(job protocol.Job) (*pulsarCache, error) {
	if err := s.useTables(job.Tables); err != nil {
		return nil, err
	}
	p, c := job.Pulsar, s.pulsars[job.Pulsar.ID]
	if c == nil || c.timName != p.TimName || !maps.Equal(c.files, p.Files) {
		s.report("Reading the TOAs", 0, 0)
		source, err := tim.Read(s.folder(p.Files), p.TimName)
		if err != nil {
			return nil, err
		}
		c = &pulsarCache{timName: p.TimName, files: p.Files, source: source, flags: surveyFlags(source)}
		s.pulsars[p.ID] = c
	}
	return c, nil
}

// marked returns the TOAs with marks applied.
func (c *pulsarCache) marked(marks document.Marks) *tim.File {
	if c.now != nil && c.now.marks.Equal(marks) {
		return c.now.toas()
	}
	return c.source.Edited(edits(c.source, marks))
}

func (st *snapshot) toas() *tim.File { return st.pulsar.TOAs() }

func edits(toas *tim.File, marks document.Marks) map[int]tim.Edit {
	all := map[int]tim.Edit{}
	for i := range toas.TOAs {
		mark := marks.At(toas.TOAs[i].Pos.File, toas.TOAs[i].Pos.Line)
		if mark == (document.Mark{}) {
			continue
		}
		edit := tim.Edit{Delete: mark.Deleted, Turns: mark.Turns}
		for flag := range strings.FieldsSeq(mark.Jumps) {
			edit.Flags = append(edit.Flags, tim.Flag{Name: flag, Value: "1"})
		}
		all[i] = edit
	}
	return all
}

// load brings a pulsar's cache up to date. The error has the faults of both files.
func (s *Server) load(ctx context.Context, job protocol.Job) (*pulsarCache, error) {
	p := job.Pulsar
	c, err := s.readTOAs(job)
	if err != nil {
		_, parErr := engine.ReadModel(p.ParName, []byte(p.Par))
		return nil, errors.Join(parErr, err)
	}
	now, err := s.snapshotOf(ctx, c, p, p.Par, p.Marks)
	if err != nil {
		return nil, err
	}
	c.now = now
	return c, nil
}

// preFit returns the snapshot that the pulsar's last fit started from, on its present TOAs.
func (s *Server) preFit(ctx context.Context, c *pulsarCache, p *document.Pulsar) (*snapshot, error) {
	if p.Fit == nil {
		return c.now, nil
	}
	before, err := s.snapshotOf(ctx, c, p, p.Fit.Before, withTurns(p.Marks, p.Fit.AbsorbedWraps, +1))
	if err == nil {
		c.before = before
	}
	return before, err
}

func (s *Server) snapshotOf(
	ctx context.Context, c *pulsarCache, p *document.Pulsar, par string, marks document.Marks,
) (*snapshot, error) {
	for _, known := range []*snapshot{c.now, c.before} {
		if known != nil && known.par == par && known.marks.Equal(marks) && slices.Equal(known.off, p.Off) {
			return known, nil
		}
	}
	s.stopSideline()
	model, err := c.model(p.ParName, par)
	if err != nil {
		return nil, err
	}
	options := engine.Options{Off: p.Off, Progress: s.report}
	if c.located == nil && (len(marks) > 0 || fitRange(model) != protocol.Span{}) {
		c.located = s.locateAll(ctx, model, c.source)
	}
	var pulsar *engine.Pulsar
	if c.located == nil {
		pulsar, err = engine.Load(ctx, s.data, model, c.marked(marks), options)
	} else {
		pulsar, err = c.located.With(ctx, model, c.marked(marks), options)
	}
	if err != nil {
		return nil, err
	}
	c.located = pulsar
	return &snapshot{par: par, marks: marks, off: p.Off, pulsar: pulsar}, nil
}

// model reads a par file, unless it is the one in use.
func (c *pulsarCache) model(name, par string) (*engine.Model, error) {
	if c.now != nil && c.now.par == par {
		return c.now.pulsar.Model(), nil
	}
	return engine.ReadModel(name, []byte(par))
}

// locateAll finds the geometry of every TOA, so that restoring some or widening
// the range costs nothing. It returns nil if a TOA that is left out prevents that.
func (s *Server) locateAll(ctx context.Context, model *engine.Model, toas *tim.File) *engine.Pulsar {
	whole, err := withRange(model, protocol.Span{})
	if err != nil {
		return nil
	}
	pulsar, err := engine.Load(ctx, s.data, whole, toas, engine.Options{Progress: s.report})
	if err != nil {
		return nil
	}
	return pulsar
}

// residuals computes the residuals of all the TOAs, unless that has been done.
func (st *snapshot) residuals(ctx context.Context) (err error) {
	if st.used == nil {
		if st.used, err = st.pulsar.Residuals(ctx); err != nil {
			st.used = nil
			return err
		}
	}
	if st.unused == nil {
		st.unused, err = st.used.Excluded(ctx)
	}
	return err
}

// fit runs the fit that starts from this snapshot, unless that has been done.
func (st *snapshot) fit(ctx context.Context, progress engine.Progress) (*engine.Fit, error) {
	if st.next == nil && st.early != nil {
		st.early.wait()
		st.next = st.early.fit
	}
	if st.next == nil {
		next, err := st.pulsar.Fit(ctx, engine.FitOptions{Progress: progress, Pre: st.used})
		if err != nil {
			return nil, err
		}
		st.next, st.used = next, next.Pre
	}
	return st.next, nil
}

// covariantFit returns a fit whose covariance is that of the snapshot's model: the one that gave it, or else the next.
func (st *snapshot) covariantFit(ctx context.Context, progress engine.Progress) (*engine.Fit, error) {
	if st.origin != nil {
		return st.origin, nil
	}
	return st.fit(ctx, progress)
}
