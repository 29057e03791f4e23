package panels

import (
	"cmp"
	"context"
	"errors"
	"path"
	"slices"
	"strings"
	"time"

	"tactus/app/internal/protocol"
	"tactus/engine/tools"
)

// other is the setting that says what the active pulsar is compared with. No option has such a name.
const other = "Other"

func (p *panel) option(name string) (tools.Option, bool) {
	i := slices.IndexFunc(p.tool.Options, func(o tools.Option) bool { return o.Name == name })
	if i < 0 {
		return tools.Option{}, false
	}
	return p.tool.Options[i], true
}

// readOptions returns what the user has set and, for the rest, what the form starts with.
func (p *panel) readOptions(ctx context.Context) map[string]string {
	options := map[string]string{}
	for _, o := range p.tool.Options {
		value, set := p.Settings[o.Name]
		if !set {
			value = p.start(ctx, o)
		}
		if strings.TrimSpace(value) != "" && value != o.Default {
			options[o.Name] = value
		}
	}
	return options
}

func (p *panel) start(ctx context.Context, o tools.Option) string {
	switch {
	case o.Kind == tools.Date:
		return time.Now().Format(time.DateOnly)
	case o.Kind == tools.Site && o.Required:
		return p.usualSite(ctx)
	}
	return o.Start
}

// usualSite returns the code of the site of the pulsar's latest TOA, or else of its TZRSITE.
func (p *panel) usualSite(ctx context.Context) string {
	data, err := p.server.Data(p.Work.Tables)
	if err != nil || p.model() == nil {
		return ""
	}
	reference, _ := p.model().Parameter("TZRSITE")
	name, latest := reference.Value, 0.0
	if p.pulsar.Complete() {
		if loaded, err := p.load(ctx, p.pulsar); err == nil {
			for _, toa := range loaded.TOAs().TOAs {
				if toa.Used() && toa.MJD.Float64() > latest {
					name, latest = toa.Site, toa.MJD.Float64()
				}
			}
		}
	}
	site, _ := data.Site(name)
	return site.Code
}

// touched reports whether the user has set any option.
func (p *panel) touched() bool {
	return slices.ContainsFunc(p.tool.Options, func(o tools.Option) bool {
		_, set := p.Settings[o.Name]
		return set
	})
}

// faultIn returns what is wrong with an option's value, or "".
func (p *panel) faultIn(name string) string {
	if p.fault != nil && p.fault.Option == name && !p.fault.Prompt {
		return p.fault.Cause
	}
	o, known := p.option(name)
	if !known || p.options[name] == "" {
		return ""
	}
	alone := tools.Tool{Name: p.tool.Name, Options: []tools.Option{o}}
	err := alone.Check(map[string]string{name: p.options[name]})
	if bad, is := errors.AsType[*tools.OptionError](err); is {
		return bad.Cause
	}
	return ""
}

// The page names a file by where it came from: "predict/t2pred.dat" was made by that tool, and
// "polytest predictor/mine.dat" was picked for that option.

func byName(a, b protocol.NamedFile) int { return cmp.Compare(a.Name, b.Name) }

func (p *panel) file(name string) []byte {
	if i := slices.IndexFunc(p.Files, func(f protocol.NamedFile) bool { return f.Name == name }); i >= 0 {
		return p.Files[i].Data
	}
	return nil
}

// fileChoices lists the files that were picked for a control, and those with some endings that tools have made.
func (p *panel) fileChoices(control string, endings ...string) (choices []choice) {
	for _, file := range p.Files {
		switch origin, name, _ := strings.Cut(file.Name, "/"); {
		case origin == p.Tool+" "+control:
			choices = append(choices, choice{file.Name, name})
		case !strings.Contains(origin, " ") && slices.Contains(endings, path.Ext(name)):
			choices = append(choices, choice{file.Name, name + ", from " + origin})
		}
	}
	return choices
}

// commandOptions returns the options as the tool takes them, with files by their plain names, and those files.
func (p *panel) commandOptions() (options map[string]string, files map[string][]byte) {
	options, files = map[string]string{}, map[string][]byte{}
	for _, o := range p.tool.Options {
		value, given := p.options[o.Name]
		if !given {
			continue
		}
		options[o.Name] = value
		if o.Kind == tools.InputFile {
			name := path.Base(value)
			if _, taken := files[name]; taken {
				name = o.Name + "-" + name
			}
			options[o.Name], files[name] = name, p.file(value)
		}
	}
	return options, files
}
