package archives

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/inbox"
	"tactus/engine/diag"
	"tactus/engine/tools"
	"tactus/internal/base/format"
)

// addTOAs measures the archives, and gives the TOAs to the active pulsar if they are of it, or else to a new one.
func (d *drop) addTOAs(ctx context.Context) (protocol.Opened, error) {
	template := d.chooseTemplate()
	report, err := d.measure(ctx, template)
	if err != nil {
		return protocol.Opened{}, errors.New(withAdvice(err.Error()))
	}
	if len(report.Steps) == 0 {
		return protocol.Opened{}, errors.New(withAdvice("those archives show no pulse; try --zap"))
	}
	if template == nil {
		template = madeTemplate(report)
	}
	remarks := append(d.opened.Remarks, report.Notes[0])
	if template.Made {
		remarks = append(remarks, "The template is made from this pulsar's first archives, and serves for later ones.")
	} else {
		remarks = append(remarks, "The template is "+template.Name+".")
	}

	step := report.Steps[0]
	if d.model == nil {
		if err := d.startPulsar(report.Steps[len(report.Steps)-1].Par, step.Tim); err != nil {
			return protocol.Opened{}, err
		}
	} else {
		remarks = append(remarks, d.extendPulsar(step.Tim, template)...)
	}
	if err := d.keepProfiles(report, template); err != nil {
		return protocol.Opened{}, err
	}
	opened := d.opened
	opened.Remarks = append(remarks, "Click a point to see its profile.")
	for _, w := range report.Warnings {
		if w.Severity > diag.Note || w.Code == diag.ArchiveLeftOut {
			opened.Remarks = append(opened.Remarks, withAdvice(w.String())+".")
			opened.Alarm = opened.Alarm || w.Severity > diag.Note
		}
	}
	return opened, nil
}

// withAdvice says where the options are, if a message names one.
func withAdvice(message string) string {
	if !strings.Contains(message, " --") {
		return message
	}
	return message + " (in Tools, toas has such options)"
}

// chooseTemplate returns the template that was dropped, or else the one that the pulsar's archives last had, or nil.
// One that was dropped is not read yet, and has no content.
func (d *drop) chooseTemplate() *storedTemplate {
	if d.template != "" {
		return &storedTemplate{Name: path.Base(d.template)}
	}
	if d.model == nil {
		return nil
	}
	stores := storesOf(d.active(), d.server.Contents())
	if len(stores) == 0 {
		return nil
	}
	return stores[len(stores)-1].Template
}

// measure gives a TOA for each sub-integration or, if most of those are too faint, for each archive.
func (d *drop) measure(ctx context.Context, template *storedTemplate) (*tools.Report, error) {
	files := maps.Clone(d.observations)
	options := map[string]string{"profiles": "true", "template": d.template}
	if template != nil && d.template == "" {
		name := "earlier/" + template.Name
		d.unpacked[name] = d.server.Contents().Add(template.Content)
		files[name], options["template"] = d.unpacked[name], name
	}
	report, err := d.run(ctx, files, options)
	if err != nil {
		return nil, err
	}
	faint := 0
	for _, w := range report.Warnings {
		if w.Code == diag.NoPulse || w.Code == diag.FaintPulse {
			faint += w.TOAs
		}
	}
	archives, toas := len(rowsOf(report, "archives")), len(rowsOf(report, "toas"))
	if 2*faint <= toas || toas == archives {
		return report, nil
	}
	options["subints"] = "1"
	if report, err = d.run(ctx, files, options); err == nil {
		report.Notes[0] += " Each is summed in time, since its sub-integrations are faint."
	}
	return report, err
}

func rowsOf(report *tools.Report, table string) [][]string {
	for _, t := range report.Tables {
		if t.Name == table {
			return t.Rows
		}
	}
	return nil
}

// startPulsar opens the TOAs as a pulsar of their own, with the archives' model if they carry one.
func (d *drop) startPulsar(par, tim string) error {
	p := &document.Pulsar{ID: document.NewID(), Par: par, Opened: par, TimName: "archives.tim"}
	if par != "" {
		p.ParName, p.TimName = p.FileStem()+".par", p.FileStem()+".tim"
	}
	p.Files = document.Files{p.TimName: d.server.Contents().Add([]byte(tim))}
	opened, err := inbox.Add(protocol.Opening{Work: d.opened.Work, Stack: d.Stack || d.opened.Action != ""}, p)
	opened.Fresh = opened.Fresh || d.opened.Fresh
	d.opened = opened
	return err
}

// extendPulsar adds the TOAs to the active pulsar. A template that was made has an arbitrary
// phase, so beside other TOAs its own need a JUMP.
func (d *drop) extendPulsar(tim string, template *storedTemplate) (remarks []string) {
	p, contents := d.active(), d.server.Contents()
	flag := "-tmplt " + template.Name + " "
	isFirstUse := !slices.ContainsFunc(p.Files.Paths(), func(name string) bool {
		return bytes.Contains(contents[p.Files[name]], []byte(flag))
	})
	if template.Made && isFirstUse && p.TimName != "" && !strings.Contains(p.Par, flag) {
		p = p.WithPar(strings.TrimRight(p.Par, "\r\n") + "\nJUMP " + flag + "0 1\n")
		remarks = append(remarks, "A JUMP has been added for them, since the other TOAs have another template. "+
			"To do without it, drop that template with the archives.")
	}
	d.opened.Work = d.opened.Work.With(p.WithMoreTOAs([]byte(tim), contents))
	if d.opened.Action == "" {
		d.opened.Action = "add " + format.Count(strings.Count(tim, "\n")-strings.Count(tim, "\nC ")-1, "TOA")
	}
	return remarks
}
