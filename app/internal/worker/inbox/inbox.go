// Package inbox makes sense of whatever files a user hands over: it unpacks
// them, tells their kinds apart, and puts them on the bench where they belong.
package inbox

import (
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// delivery is the files of one opening, sorted.
type delivery struct {
	protocol.Opening
	contents document.Contents
	texts    pool
	pars     []string
	tims     []string        // those that no other includes
	tables   []string        // now in Work
	unused   map[string]bool // so far
	ids      map[string]document.FileID
}

// Open puts files other than zips on the bench. It reads them from contents, and adds to that the ones it keeps.
func Open(o protocol.Opening, contents document.Contents) (protocol.Opened, error) {
	files, err := Unpack(o.Files, contents, nil)
	if err != nil {
		return protocol.Opened{}, err
	}
	return Place(o, files, contents)
}

// Place is Open for files that have been unpacked.
func Place(o protocol.Opening, files map[string][]byte, contents document.Contents) (protocol.Opened, error) {
	d := &delivery{Opening: o, contents: contents, texts: pool{}, unused: map[string]bool{}, ids: map[string]document.FileID{}}
	d.sort(files)
	opened, err := d.place()
	if left := slices.Sorted(maps.Keys(d.unused)); len(left) > 0 {
		opened.Remarks = append(opened.Remarks, "Not used: "+text.List(left)+".")
	}
	return opened, err
}

func (d *delivery) sort(files map[string][]byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		data, tables := files[name], &d.Work.Tables
		is := identify(name, data)
		if name == protocol.Pasted {
			name += map[kind]string{parFile: ".par", timFile: ".tim"}[is]
		}
		switch is {
		case clockTable:
			name = strings.TrimSuffix(path.Base(name), ".clk") + ".clk"
			tables.Clocks, d.tables = tables.Clocks.With(name, d.contents.Add(data)), append(d.tables, name)
			continue
		case ephemeris:
			name = path.Base(name)
			tables.Ephemerides, d.tables = tables.Ephemerides.With(name, d.contents.Add(data)), append(d.tables, name)
			continue
		case parFile:
			d.pars = append(d.pars, name)
		case timFile:
			d.tims = append(d.tims, name)
		}
		d.texts[name], d.unused[name] = data, true
		if is != unknown {
			d.texts[name] = []byte(text.Decode(data))
		}
	}
	// Beside a file called .par, one that only looks like a model is more likely a table of results.
	if isNamedPar := func(name string) bool { return strings.EqualFold(path.Ext(name), ".par") }; slices.ContainsFunc(d.pars, isNamedPar) {
		d.pars = slices.DeleteFunc(d.pars, func(name string) bool { return !isNamedPar(name) })
	}
	d.tims = d.texts.roots(d.tims)
	if len(d.tables) > 0 {
		d.Work = d.Work.Outdated()
	}
}

func (d *delivery) place() (protocol.Opened, error) {
	active := d.Work.Find(d.Active)
	if pairs := d.pairUp(); len(pairs) > 0 {
		var pulsars []*document.Pulsar
		for _, pair := range pairs[:min(len(pairs), document.MaxPulsars)] {
			pulsars = append(pulsars, d.withTim(d.withPar(&document.Pulsar{ID: document.NewID()}, pair.par), pair.tim))
		}
		return d.add(pulsars...)
	}
	if mended := d.withIncluded(active); mended != nil && len(d.pars) == 0 {
		return d.replace(mended, "open included files"), nil
	}
	switch {
	case len(d.pars) == 1 && len(d.tims) == 0:
		return d.placePar(active, d.pars[0])
	case len(d.pars) == 0 && len(d.tims) == 1:
		return d.placeTim(active, d.tims[0])
	case len(d.pars)+len(d.tims) > 0:
		return protocol.Opened{}, errors.New("it is not clear which of these files belong together; open one par file with one tim file")
	case len(d.tables) > 0:
		names := text.List(d.tables)
		return protocol.Opened{Work: d.Work, Active: d.Active, Action: "open " + names, Remarks: []string{"Now using " + names + "."}}, nil
	}
	return protocol.Opened{}, errors.New("found no par file, tim file, record, clock table or ephemeris in that")
}

// placePar gives a lone model to the active pulsar if that lacks one, or has the same name.
func (d *delivery) placePar(active *document.Pulsar, name string) (protocol.Opened, error) {
	if active != nil && !d.Stack && (active.ParName == "" || document.NameInPar(active.Par) == document.NameInPar(string(d.texts[name]))) {
		return d.replace(d.withPar(active, name), "open "+name), nil
	}
	return d.add(d.withPar(&document.Pulsar{ID: document.NewID()}, name))
}

// placeTim gives lone TOAs to the active pulsar, unless that is an example that they have nothing to do with.
func (d *delivery) placeTim(active *document.Pulsar, name string) (protocol.Opened, error) {
	if active != nil && !d.Stack && (active.Credit == "" || strings.Contains(name, active.Name())) {
		return d.replace(d.withTim(active, name), "open "+name), nil
	}
	return d.add(d.withTim(&document.Pulsar{ID: document.NewID()}, name))
}

func (d *delivery) replace(p *document.Pulsar, action string) protocol.Opened {
	return protocol.Opened{Work: d.Work.With(p), Active: p.ID, Action: action}
}

func (d *delivery) add(pulsars ...*document.Pulsar) (protocol.Opened, error) {
	opened := protocol.Opened{Work: d.Work, Active: pulsars[0].ID, Fresh: !d.Stack, Action: "open " + pulsars[0].Name()}
	if len(pulsars) > 1 {
		opened.Action = "open " + format.Count(len(pulsars), "pulsar")
	}
	if opened.Fresh {
		opened.Work.Pulsars = nil
	}
	for _, p := range pulsars {
		opened.Work = opened.Work.With(p)
	}
	if len(opened.Work.Pulsars) > document.MaxPulsars {
		return protocol.Opened{}, errors.New("a stack holds " + format.Count(document.MaxPulsars, "pulsar") + " at most; close one first")
	}
	return opened, nil
}

func (d *delivery) withPar(p *document.Pulsar, name string) *document.Pulsar {
	delete(d.unused, name)
	p = p.WithPar(string(d.texts[name]))
	p.ParName, p.Opened = name, p.Par
	return p
}

func (d *delivery) withTim(p *document.Pulsar, name string) *document.Pulsar {
	return p.Changed(func(q *document.Pulsar) {
		q.TimName, q.Files, q.Marks, q.Fit, q.Credit = name, document.Files{}, nil, nil, ""
		for wanted, source := range d.texts.gather(name) {
			q.Files[wanted] = d.keep(source)
		}
	})
}

// withIncluded returns p with those of the files that its tim file includes, or nil if there are none.
func (d *delivery) withIncluded(p *document.Pulsar) *document.Pulsar {
	if p == nil || p.TimName == "" {
		return nil
	}
	if _, replaced := d.texts.find(p.TimName); replaced {
		return nil
	}
	all := maps.Clone(d.texts)
	for name, id := range p.Files {
		if _, replaced := d.texts.find(name); !replaced {
			all[name] = d.contents[id]
		}
	}
	mended := p
	for wanted, source := range all.gather(p.TimName) {
		if _, isNew := d.texts[source]; isNew {
			mended = mended.WithText(wanted, d.keep(source), d.contents)
		}
	}
	if mended == p {
		return nil
	}
	return mended
}

// keep stores a text, once however many pulsars use it.
func (d *delivery) keep(name string) document.FileID {
	if d.ids[name] == "" {
		d.ids[name] = d.contents.Add([]byte(text.Decode(d.texts[name])))
	}
	delete(d.unused, name)
	return d.ids[name]
}
