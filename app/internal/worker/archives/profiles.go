package archives

import (
	"context"
	"encoding/json"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/panels"
	"tactus/engine/dd"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/base/text"
)

// store is what a pulsar keeps of one drop of archives, or one run of toas.
// Its JSON is a stored format: see docs/observing.md.
type store struct {
	Version  int             `json:"version"`
	Template *storedTemplate `json:"template,omitempty"`
	Profiles []storedProfile `json:"profiles"`
}

const storeVersion = 1

// storedTemplate is a template's file.
type storedTemplate struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
	Made    bool   `json:"made,omitempty"` // from the archives
}

// storedProfile is a TOA's profile and the template that was fitted to it. Byte b stands for Low + b × Step.
type storedProfile struct {
	Freq     string  `json:"freq"`
	MJD      string  `json:"mjd"`
	Low      float64 `json:"low"`
	Step     float64 `json:"step"`
	Observed []byte  `json:"observed"`
	Fitted   []byte  `json:"fitted"`
}

// storesOf returns a pulsar's stores, oldest first. One that is damaged, or of a later version, only shows no profiles.
func storesOf(p *document.Pulsar, contents document.Contents) (stores []store) {
	for _, name := range p.Profiles.Paths() {
		var s store
		if json.Unmarshal(contents[p.Profiles[name]], &s) == nil && s.Version == storeVersion {
			stores = append(stores, s)
		}
	}
	return stores
}

// keepProfiles gives the active pulsar a store of a report's profiles.
func (d *drop) keepProfiles(report *tools.Report, template *storedTemplate) error {
	if template.Content == nil {
		template = readTemplate(d.server.Files(d.observations), d.template)
	}
	encoded, err := encodeStore(report, template)
	d.opened.Work = d.opened.Work.With(d.active().WithProfiles(encoded, d.server.Contents()))
	return err
}

// ProfilesOf is a panels.Profiles.
func ProfilesOf(report *tools.Report, options map[string]string, files fs.FS) ([]byte, error) {
	if len(rowsOf(report, "profiles")) == 0 {
		return nil, nil
	}
	template := madeTemplate(report)
	if template == nil && options["template"] != "" {
		template = readTemplate(files, options["template"])
	}
	return encodeStore(report, template)
}

// readTemplate returns nil for one that is too large to keep, which must be dropped again with later archives.
func readTemplate(files fs.FS, name string) *storedTemplate {
	const largest = 4 << 20
	content, err := text.ReadFile(files, name, largest)
	if err != nil {
		return nil
	}
	return &storedTemplate{Name: path.Base(name), Content: content}
}

// madeTemplate returns the one that a run has saved, or nil.
func madeTemplate(report *tools.Report) *storedTemplate {
	made := report.Files[len(report.Files)-1]
	if !protocol.IsObservation("", []byte(made.Content)) {
		return nil
	}
	return &storedTemplate{Name: made.Name, Content: []byte(made.Content), Made: true}
}

func encodeStore(report *tools.Report, template *storedTemplate) ([]byte, error) {
	s := store{Version: storeVersion, Template: template}
	for _, row := range rowsOf(report, "profiles") {
		s.Profiles = append(s.Profiles, pack(row[1], row[2], numbersIn(row[3]), numbersIn(row[4])))
	}
	return json.Marshal(s)
}

func numbersIn(cell string) (numbers []float64) {
	for word := range strings.FieldsSeq(cell) {
		x, _ := strconv.ParseFloat(word, 64)
		numbers = append(numbers, x)
	}
	return numbers
}

func pack(freq, mjd string, observed, fitted []float64) storedProfile {
	both := slices.Concat(observed, fitted)
	p := storedProfile{Freq: freq, MJD: mjd, Low: slices.Min(both)}
	p.Step = max(slices.Max(both)-p.Low, 1) / math.MaxUint8
	packed := make([]byte, len(both))
	for i, x := range both {
		packed[i] = byte(math.Round((x - p.Low) / p.Step))
	}
	p.Observed, p.Fitted = packed[:len(observed)], packed[len(observed):]
	return p
}

func (p storedProfile) isOf(toa *tim.TOA) bool {
	if freq, _ := strconv.ParseFloat(p.Freq, 64); freq != toa.Freq {
		return false
	}
	mjd, err := dd.ParseMJD(p.MJD)
	return err == nil && mjd == toa.MJD
}

func (p storedProfile) series(name string, colour int, packed []byte) tools.Series {
	s := tools.Series{Name: name, Style: tools.Line, Colour: colour}
	for i, b := range packed {
		s.X = append(s.X, (float64(i)+0.5)/float64(len(packed))-0.5)
		s.Y = append(s.Y, p.Low+p.Step*float64(b))
	}
	return s
}

// profileWidth is that of the drawing, in CSS pixels, before the page scales it.
const profileWidth = 380

func showProfile(ctx context.Context, s *compute.Server, job protocol.ProfileJob) ([]protocol.Node, error) {
	pulsar, err := s.Pulsar(ctx, job.Job)
	if err != nil || job.TOA >= len(pulsar.TOAs().TOAs) {
		return nil, err
	}
	toa := &pulsar.TOAs().TOAs[job.TOA]
	for _, store := range storesOf(job.Pulsar, s.Contents()) {
		i := slices.IndexFunc(store.Profiles, func(p storedProfile) bool { return p.isOf(toa) })
		if i < 0 {
			continue
		}
		p := store.Profiles[i]
		title := toa.Name
		if snr, found := toa.Flags.Get("snr"); found {
			title += ", S/N " + snr
		}
		figure := tools.Figure{Panels: []tools.Panel{{
			X: tools.Axis{Label: "Phase (turns)", Min: -0.5, Max: 0.5}, Y: tools.Axis{Label: "Intensity (σ)"},
			Series: []tools.Series{p.series("Profile", 0, p.Observed), p.series("Template", 1, p.Fitted)},
		}}}
		return []protocol.Node{{Tag: "p", Text: title}, panels.Picture(figure, profileWidth, job.Dark)}, nil
	}
	return nil, nil
}
