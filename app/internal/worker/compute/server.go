// Package compute is what the worker does: it answers the page's calls with the
// engine. Each call carries all that it needs, and what is kept between calls
// only saves time, so a new Server can always take the place of an old one.
package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"time"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
)

// Server answers calls, one at a time.
type Server struct {
	Extras Extras
	// GiveWay, if set, has the server work between calls, and is called often meanwhile to let any call through.
	GiveWay func()

	site     *watchedFS // has the folders data and examples
	handlers map[string]func(context.Context, protocol.Message) (protocol.Message, error)
	contents document.Contents
	handles  protocol.Handles
	progress engine.Progress
	post     func(protocol.Message)

	needsToolbox bool // a part of the call, such as its tables, is beyond it, so the toolbox must answer

	tables  document.Tables
	data    *engine.Data
	pulsars map[string]*pulsarCache

	sideline *sideline
}

// NewServer returns a server of the first worker's calls, for a site's data and examples.
func NewServer(site fs.FS) *Server {
	s := &Server{site: &watchedFS{FS: site}, contents: document.Contents{}, pulsars: map[string]*pulsarCache{}}
	s.handles = protocol.Handles{}
	s.handlers = map[string]func(context.Context, protocol.Message) (protocol.Message, error){}
	Handle(s, protocol.ListExamples, s.listExamples)
	Handle(s, protocol.Open, s.open)
	Handle(s, protocol.Evaluate, s.evaluateAndRefit)
	Handle(s, protocol.Fit, s.fit)
	Handle(s, protocol.EditModel, s.editModel)
	Handle(s, protocol.Catalogue, s.catalogue)
	Handle(s, protocol.Describe, s.describe)
	Handle(s, protocol.Export, s.export)
	return s
}

// Handle has a server answer one more kind of call.
func Handle[In, Out any](s *Server, op protocol.Op[In, Out], answer func(context.Context, In) (Out, error)) {
	s.handlers[string(op)] = func(ctx context.Context, request protocol.Message) (protocol.Message, error) {
		var in In
		if err := request.Decode(&in); err != nil {
			return protocol.Message{}, err
		}
		out, err := answer(ctx, in)
		if err != nil {
			return protocol.Message{}, err
		}
		return protocol.Encode(protocol.Done, &out)
	}
}

// Answer posts any progress, and then one reply.
func (s *Server) Answer(request protocol.Message, post func(protocol.Message)) {
	maps.Copy(s.contents, request.Files)
	s.contents.Retain(request.Needed)
	maps.DeleteFunc(s.pulsars, func(_ string, c *pulsarCache) bool { return s.contents[c.files[c.timName]] == nil })
	maps.Copy(s.handles, request.Handles)
	s.post, s.progress = post, reporter(post)
	s.site.failure = nil
	s.needsToolbox = false

	reply, err := s.call(request)
	if s.needsToolbox || errors.Is(err, protocol.ErrNeedsToolbox) {
		post(protocol.Message{Kind: protocol.Unknown})
		return
	}
	if err != nil {
		post(protocol.Message{Kind: protocol.Failed, Body: []byte(err.Error())})
		return
	}
	reply.Files = maps.Clone(s.contents)
	maps.DeleteFunc(reply.Files, func(id document.FileID, _ []byte) bool { return slices.Contains(request.Needed, id) })
	post(reply)
}

func (s *Server) call(request protocol.Message) (reply protocol.Message, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			clear(s.pulsars)
			s.data = nil
			err = fmt.Errorf("a fault in Tactus stopped this (%v); your work is unchanged", fault)
		}
	}()
	if s.handlers[request.Kind] == nil {
		return reply, protocol.ErrNeedsToolbox
	}
	// The page cancels by ending the worker, which needs no help from the engine.
	return s.handlers[request.Kind](context.Background(), request)
}

// reporter posts progress, no more often than anyone could read it.
func reporter(post func(protocol.Message)) engine.Progress {
	const interval = 150 * time.Millisecond
	last := time.Now()
	return func(stage string, done, total int) {
		if time.Since(last) < interval {
			return
		}
		last = time.Now()
		report := protocol.ProgressReport{Stage: stage}
		if total > 0 {
			report.Fraction = float64(done) / float64(total)
		} else if done > 0 {
			report.Stage = fmt.Sprintf("%s, step %d", stage, done)
		}
		if m, err := protocol.Encode(protocol.Progress, &report); err == nil {
			post(m)
		}
	}
}

// report lets a pulsar that outlives a call report to whichever call is running.
func (s *Server) report(stage string, done, total int) { s.progress(stage, done, total) }

// watchedFS notes a failed download, which the engine would report as a fault of the TOA that needed the file.
type watchedFS struct {
	fs.FS
	failure error
}

func (w *watchedFS) Open(name string) (fs.File, error) {
	file, err := w.FS.Open(name)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		w.failure = fmt.Errorf("%s: %w", path.Base(name), cmp.Or(errors.Unwrap(err), err))
	}
	return file, err
}

// Stat avoids the download that fs.Stat would otherwise cause.
func (w *watchedFS) Stat(name string) (fs.FileInfo, error) { return fs.Stat(w.FS, name) }
