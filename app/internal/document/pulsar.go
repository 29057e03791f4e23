package document

import (
	"path"
	"slices"
	"strings"

	"tactus/engine/diag"
)

// Pulsar is a timing model, its TOAs, and what the user has done to them.
// Until both files have been opened, ParName or TimName is empty.
type Pulsar struct {
	ID      string   `json:"id"`
	ParName string   `json:"parName,omitempty"`
	Par     string   `json:"par,omitempty"`    // the model as it stands
	Opened  string   `json:"opened,omitempty"` // the model as it was opened
	TimName string   `json:"timName,omitempty"`
	Files   Files    `json:"files,omitempty"` // the tim file and those that it includes, as UTF-8
	Marks   Marks    `json:"marks,omitempty"`
	Off     []string `json:"off,omitempty"` // corrections switched off
	Fit     *Fit     `json:"fit,omitempty"`
	Credit  string   `json:"credit,omitempty"` // whose data an example is
	Lesson  *Lesson  `json:"lesson,omitempty"`

	Profiles Files `json:"profiles,omitempty"` // of the TOAs that were measured from archives
}

// Fit is the record of the fit that gave a pulsar its present values.
type Fit struct {
	Before        string           `json:"before"` // the model that it started from
	Shifts        map[string]Shift `json:"shifts,omitempty"`
	AbsorbedWraps Marks            `json:"spent,omitempty"` // the phase wraps that it absorbed
	RMSBefore     float64          `json:"rmsBefore"`       // s
	Dof           int              `json:"dof"`
	Converged     bool             `json:"converged"`
	Warnings      []diag.Warning   `json:"warnings,omitempty"`
	Stale         bool             `json:"stale,omitempty"` // something has changed that would alter it
}

// Shift is how a fit moved a parameter.
type Shift struct {
	Before string  `json:"before"`
	Sigmas float64 `json:"sigmas"`
}

// Complete reports whether p has both a model and TOAs.
func (p *Pulsar) Complete() bool { return p.ParName != "" && p.TimName != "" }

// Name returns the name in the par file, or failing that the name of a file.
func (p *Pulsar) Name() string {
	if name := NameInPar(p.Par); name != "" {
		return name
	}
	if p.ParName != "" {
		return Stem(p.ParName)
	}
	return Stem(p.TimName)
}

// FileStem returns p's name, made safe for the name of a file on any system.
func (p *Pulsar) FileStem() string { return SafeName(p.Name()) }

// SafeName replaces the characters that some system does not allow in the name of a file.
func SafeName(name string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, name)
}

// NameInPar finds the pulsar's name in a par file, even one that has errors.
func NameInPar(par string) string {
	for line := range strings.Lines(par) {
		fields := strings.Fields(line)
		if len(fields) > 1 && slices.Contains([]string{"PSR", "PSRJ", "PSRB"}, strings.ToUpper(fields[0])) {
			return fields[1]
		}
	}
	return ""
}

// Stem returns the name of a file without its folder and its extension.
func Stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

// Changed returns a copy of p that change has altered, with its fit marked stale.
func (p *Pulsar) Changed(change func(*Pulsar)) *Pulsar {
	q := *p
	if p.Fit != nil {
		fit := *p.Fit
		fit.Stale = true
		q.Fit = &fit
	}
	change(&q)
	return &q
}

// WithPar returns p with values that no fit gave it.
func (p *Pulsar) WithPar(par string) *Pulsar {
	return p.Changed(func(q *Pulsar) { q.Par, q.Fit = par, nil })
}

// WithText returns p with one of its tim files rewritten. The marks follow their lines.
func (p *Pulsar) WithText(file string, id FileID, contents Contents) *Pulsar {
	before, after := string(contents[p.Files[file]]), string(contents[id])
	return p.Changed(func(q *Pulsar) {
		q.Files = p.Files.With(file, id)
		q.Marks = p.Marks.Rewritten(file, before, after)
		if q.Fit != nil {
			q.Fit.AbsorbedWraps = q.Fit.AbsorbedWraps.Rewritten(file, before, after)
		}
	})
}

// Switched returns p with a correction on or off.
func (p *Pulsar) Switched(correction string, on bool) *Pulsar {
	return p.Changed(func(q *Pulsar) {
		q.Off = slices.DeleteFunc(slices.Clone(p.Off), func(name string) bool { return name == correction })
		if !on {
			q.Off = append(q.Off, correction)
		}
	})
}
