// Package psrfits reads and writes folded pulsar observations, called archives, in the PSRFITS format.
//
// An archive holds a profile for each sub-integration, polarisation and channel. This package
// gives the total intensity, one profile at a time, so the size of a file does not matter.
// Where the format leaves a choice, it does as PSRCHIVE does.
package psrfits

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/engine/predict"
	"tactus/internal/base/numeric"
)

// Header is what an archive says of the whole observation.
type Header struct {
	Pulsar            string
	RA, Dec           string // as hh:mm:ss and dd:mm:ss
	Telescope         string
	Antenna           [3]float64 // ITRF, m; zeros if it is not given
	Frontend, Backend string

	Start dd.MJD  // by the site's clock
	Delay float64 // s, to add to a TOA for the backend

	Centre, Bandwidth float64 // MHz
	DM                float64 // pc cm⁻³
	Dedispersed       bool    // the channels are stored aligned with the centre

	Model     string // the par file that it was folded with, if it has one
	Predictor *predict.Predictor
}

// Archive is a file whose headers have been read.
type Archive struct {
	Header
	Name                    string
	Subints, Channels, Bins int
	Period                  float64 // s, roughly; 0 if it is not known
	Warnings                diag.Warnings

	files       fs.FS
	rows        fits.Place
	untimeable  error // why it can serve only as a template
	epochs      string
	addsPols    bool // the intensity is the sum of the first two polarisations
	pols        int
	auxRemoved  bool // each sub-integration's AUX_DM has been taken out
	predictorAt float64
}

// The errors of files that are sound, but are not observations to time.
var (
	ErrCalibrator = errors.New("it is an observation of a calibrator, not of a pulsar")
	ErrEvents     = errors.New("it is a list of photons, not a folded archive; use the tool photons")
	ErrOrbit      = errors.New("it is a spacecraft's orbit, not a folded archive; use it with the tool photons")
)

// Open reads the headers of an archive, which may be gzipped. An error does not name the file.
func Open(files fs.FS, name string) (*Archive, error) {
	file, reader, err := openFITS(files, name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	a := &Archive{Name: name, files: files}
	var found parts
	for !found.complete(a) {
		hdu, err := reader.Next()
		if err == io.EOF || errors.Is(err, fits.ErrTruncated) && found.subint != nil {
			break // Each reports the rows that are missing
		}
		if err == nil {
			err = found.read(hdu, a)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := found.describe(a); err != nil {
		return nil, err
	}
	return a, nil
}

// CheckTiming returns the reason, if there is one, why the archive has a shape but no times.
func (a *Archive) CheckTiming() error { return a.untimeable }

// Phase returns the phase in turns and the period by which the archive was folded, if its predictor covers the time.
func (a *Archive) Phase(t dd.MJD) (turns dd.Float, period float64, ok bool) {
	if a.Predictor == nil {
		return turns, 0, false
	}
	turns, err := a.Predictor.Phase(t, a.predictorAt)
	if err != nil {
		return turns, 0, false
	}
	hertz, err := a.Predictor.Frequency(t, a.predictorAt)
	if err != nil || !isPeriod(1/hertz) {
		return turns, 0, false
	}
	return turns, 1 / hertz, true
}

// Fraction returns what a phase has beyond its whole turns, with the phase's sign.
func Fraction(turns dd.Float) float64 {
	if turns.Float64() < 0 {
		return -Fraction(turns.Neg())
	}
	return turns.Sub(turns.Floor()).Float64()
}

func isPeriod(seconds float64) bool { return seconds > 1e-5 && seconds < 1e6 }

func (a *Archive) doubt(severity diag.Severity, format string, args ...any) {
	a.Warnings.Add(diag.Pos{File: a.Name}.Warn(diag.ArchiveDoubt, format, args...).As(severity))
}

func openFITS(files fs.FS, name string) (fs.File, *fits.Reader, error) {
	file, err := fits.Open(files, name)
	if err != nil {
		return nil, nil, err
	}
	reader, err := fits.NewReader(file)
	if err != nil {
		file.Close()
		return nil, nil, explain(err, name)
	}
	return file, reader, nil
}

const convert = "convert it with PSRCHIVE's pam -a PSRFITS -e fits"

// explain gives the cure for a file that is not FITS.
func explain(err error, name string) error {
	if !errors.Is(err, fits.ErrNotFITS) {
		return err
	}
	cure := "; only PSRFITS is read, so if it is an archive in Timer, EPN or another format, " + convert
	switch strings.ToLower(path.Ext(name)) {
	case ".pfd":
		cure = "; for a fold by PRESTO, use its get_TOAs.py, or " + convert
	case ".fil", ".dada":
		cure = "; fold it first, as with dspsr -a PSRFITS"
	case ".par", ".tim":
		cure = "; give only archives"
	case ".txt", ".bestprof", ".m", ".list", ".lis":
		cure = "; a template goes after --template, and a list of archives must be spelt out, as by $(cat FILE)"
	}
	if strings.Contains(err.Error(), ";") { // it has a cure
		cure = ""
	}
	return fmt.Errorf("%w%s", err, cure)
}

// number returns a keyword's value, or 0 if it has none that is finite.
func number(h fits.Header, key string) float64 {
	x, ok := h.Float(key)
	if !ok || !numeric.Finite(x) {
		return 0
	}
	return x
}

// word returns a keyword's text, or "" if that only says that it has none.
func word(h fits.Header, key string) string {
	switch strings.ToLower(h.Text(key)) {
	case "*", "unset", "unknown":
		return ""
	}
	return h.Text(key)
}
