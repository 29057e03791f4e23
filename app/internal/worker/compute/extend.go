package compute

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"time"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/inbox"
	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
)

// What follows is for the handlers that the toolbox adds.

// Extras are the steps that only the toolbox links, of calls that the first worker answers too.
type Extras struct {
	Unzip      func(archive []byte) ([]inbox.Member, error)
	OpenUpdate func(bundle []byte) (fs.FS, error)
	Openers    []Opener            // each is offered what the user opens, in turn
	Exporters  map[string]Exporter // by format
	// Portable is Pulsar.Export, which the first program does not link.
	Portable func(*engine.Pulsar, context.Context) ([]byte, diag.Warnings, error)
	// OpenRelease opens more pulsars than a stack can hold.
	OpenRelease func(*inbox.Release) (protocol.Opened, error)
	// fillDispersion is set by PlotDispersion.
	fillDispersion func(*evaluation, *protocol.Column)
	// Download fetches from other hosts.
	Download func(ctx context.Context, address string) (io.ReadCloser, error)
	Hiring   Hiring
}

// Hiring is how a slow tool gets more workers. With the zero value it gets none.
type Hiring struct {
	// Start runs a toolbox.
	Start func(receive func(protocol.Message), died func(cause string)) protocol.Worker

	Room      func() int    // for how many
	After     time.Duration // of working alone, so that a short run starts none
	LeastWork time.Duration // that is worth the messages
}

// Exporter makes a file of a pulsar.
type Exporter func(context.Context, protocol.Job) ([]byte, error)

// Opener opens the unpacked files of an opening, or returns ErrNotMine.
type Opener func(ctx context.Context, o protocol.Opening, files map[string][]byte) (protocol.Opened, error)

// ErrNotMine passes an opening on.
var ErrNotMine = errors.New("these files are for another opener")

// Site returns the site's folders: data, examples and lessons.
func (s *Server) Site() fs.FS { return s.site }

// Contents returns the files that the page has sent. What a handler adds goes back with its reply.
func (s *Server) Contents() document.Contents { return s.contents }

// Progress returns a function that reports to the page.
func (s *Server) Progress() engine.Progress { return s.report }

// Summarise reports a stage at once, and keeps the engine's own stages from the page for the rest of the call.
func (s *Server) Summarise(stage string, done, total int) {
	s.progress = func(string, int, int) {}
	report := protocol.ProgressReport{Stage: stage, Fraction: float64(done) / float64(total)}
	if m, err := protocol.Encode(protocol.Progress, &report); err == nil {
		s.post(m)
	}
}

// Interim sends the page the call's output so far, given by a pointer.
func (s *Server) Interim(output any) error {
	m, err := protocol.Encode(protocol.Interim, output)
	if err == nil {
		s.post(m)
	}
	return err
}

// Data returns the built-in tables beneath the user's own.
func (s *Server) Data(tables document.Tables) (*engine.Data, error) {
	err := s.useTables(tables)
	return s.data, err
}

// Pulsar returns a job's pulsar with the user's edits and switches.
func (s *Server) Pulsar(ctx context.Context, job protocol.Job) (*engine.Pulsar, error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return nil, cmp.Or(s.site.failure, err)
	}
	return c.now.pulsar, nil
}

// Fit returns a job's pulsar as the Fit button would leave it.
func (s *Server) Fit(ctx context.Context, job protocol.Job) (*document.Pulsar, error) {
	return s.fitPulsar(ctx, job)
}

// BeforeFit returns the model and TOAs that the pulsar's fit started from. If it has
// no fit that still holds, they are those that the next would start from.
func (s *Server) BeforeFit(ctx context.Context, job protocol.Job) (par string, toas *tim.File, err error) {
	c, err := s.load(ctx, job)
	if err != nil {
		return "", nil, cmp.Or(s.site.failure, err)
	}
	start := c.now
	if fit := job.Pulsar.Fit; fit != nil && !fit.Stale {
		if start, err = s.preFit(ctx, c, job.Pulsar); err != nil {
			return "", nil, err
		}
	}
	return start.par, start.toas(), nil
}

// Evaluate answers as the call of that name does.
func (s *Server) Evaluate(ctx context.Context, job protocol.Job) (protocol.Result, error) {
	return s.evaluate(ctx, job)
}

// EditModel returns the par text after an edit.
func (s *Server) EditModel(ctx context.Context, edit protocol.ModelEdit) (string, error) {
	return s.editModel(ctx, edit)
}

// Columns is the quantities of a pulsar's TOAs.
type Columns struct {
	Choices []protocol.Choice
	TOAs    *tim.File
	Sites   map[string]engine.Site // by the codes in TOAs
	Get     func(key string) (protocol.Column, error)
}

// Columns returns those of a job's pulsar, as its plot would have them.
func (s *Server) Columns(ctx context.Context, job protocol.Job) (Columns, error) {
	e, err := s.evaluation(ctx, job)
	if err != nil {
		return Columns{}, cmp.Or(s.site.failure, err)
	}
	get := func(key string) (protocol.Column, error) {
		column := e.column(key)
		return column, e.err
	}
	toas := e.cache.now.toas()
	return Columns{Choices: e.Axes, TOAs: toas, Sites: s.sites(toas), Get: get}, nil
}
