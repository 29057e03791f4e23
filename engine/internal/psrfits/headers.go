package psrfits

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/internal/base/numeric"
	"tactus/internal/base/profile"
	"tactus/internal/base/text"
)

// Limits on a sub-integration, far above those of any backend.
const (
	maxChannels = 1 << 18
	maxSamples  = 1 << 28 // in one polarisation
	maxDM       = 1e6
)

// parts is what the HDUs of an archive hold. They may come in any order.
type parts struct {
	primary, subintHeader fits.Header
	subint                *fits.Table
	history               map[string]float64 // the numbers of its last row
	historyPolType        string
	ephemeris             string // the model in PSREPHEM, as a par file
	firstPeriod           float64
	meanFrequency         float64
}

func (p *parts) complete(a *Archive) bool {
	return p.subint != nil && p.history != nil && a.Predictor != nil && a.Model != ""
}

func (p *parts) read(hdu *fits.HDU, a *Archive) error {
	if hdu.Index == 0 {
		p.primary = hdu.Header
		return checkMode(hdu.Header)
	}
	switch hdu.Name {
	case "EVENTS", "XTE_SE":
		return ErrEvents
	case "SC_DATA", "ORBIT", "XTE_PE", "PREFILTER":
		return ErrOrbit
	case "SUBINT", "HISTORY", "PSRPARAM", "PSREPHEM", "T2PREDICT", "POLYCO":
	default:
		if hdu.Header.Text("HDUCLAS1") == "EVENTS" {
			return ErrEvents
		}
		return nil
	}
	t, err := hdu.Table()
	if err != nil {
		return err
	}
	switch hdu.Name {
	case "SUBINT":
		if p.subint != nil {
			return errors.New("it has two SUBINT tables; give each observation a file of its own")
		}
		p.subint, p.subintHeader = t, hdu.Header
		if a.Predictor == nil || p.centre() <= 0 {
			p.readFirstRow(t)
		}
		return nil // Each reports a fault in the rows
	case "HISTORY":
		p.readHistory(t)
	case "PSRPARAM":
		a.Model = readLines(t)
	case "PSREPHEM":
		p.ephemeris = readEphemeris(t)
	default:
		a.readPredictor(hdu.Name, t)
	}
	return t.Err()
}

func checkMode(primary fits.Header) error {
	switch mode := strings.ToUpper(primary.Text("OBS_MODE")); mode {
	case "SEARCH", "SRCH":
		return errSearchMode
	case "CAL", "LEVCAL", "FON", "FOF", "PCM":
		return fmt.Errorf("%w (OBS_MODE is %s)", ErrCalibrator, mode)
	}
	return nil
}

var errSearchMode = errors.New("it holds search-mode data, which have not been folded; " +
	"fold them first, as with dspsr -E psr.par -a PSRFITS")

func (p *parts) readHistory(t *fits.Table) {
	p.history = map[string]float64{}
	for row := int64(1); t.Next(); row++ {
		if row < t.Rows {
			continue
		}
		for name := range strings.FieldsSeq("NPOL NBIN NBIN_PRD NCHAN CTR_FREQ CHAN_BW DM DEDISP AUX_DM_C") {
			p.history[name] = cell(t, t.Column(name))
		}
		if c := t.Column("POL_TYPE"); c != nil && c.Type == 'A' {
			p.historyPolType = t.Text(c)
		}
	}
}

func (p *parts) readFirstRow(t *fits.Table) {
	if !t.Next() {
		return
	}
	p.firstPeriod = cell(t, t.Column("PERIOD"))
	if c := t.Column("DAT_FREQ"); c != nil && c.Repeat > 0 && c.Repeat <= maxChannels {
		p.meanFrequency = stat.Mean(t.Floats(c, nil), nil)
	}
}

// cell returns a row's number, or 0 if it has none that is finite.
func cell(t *fits.Table, c *fits.Column) float64 {
	if c == nil || c.Repeat == 0 || !c.IsNumeric() {
		return 0
	}
	if x := t.Float(c); numeric.Finite(x) {
		return x
	}
	return 0
}

// readLines joins the rows of a table of text.
func readLines(t *fits.Table) string {
	const most = 16 << 20
	var lines strings.Builder
	for len(t.Columns) > 0 && t.Columns[0].Type == 'A' && lines.Len() < most && t.Next() {
		lines.WriteString(t.Text(t.Columns[0]) + "\n")
	}
	return lines.String()
}

// centre returns the frequency with which dedispersed channels are aligned.
func (p *parts) centre() float64 {
	nominal := cmp.Or(number(p.primary, "OBSFREQ"), p.history["CTR_FREQ"])
	if strings.Contains(p.primary.Text("BACKEND"), "Jod") { // Jodrell Bank's older files are right only in their history
		nominal = cmp.Or(p.history["CTR_FREQ"], nominal)
	}
	return cmp.Or(number(p.subintHeader, "REFFREQ"), nominal)
}

// either returns a number of the SUBINT table's header or, as older files have it, of the history.
func (p *parts) either(key string) float64 {
	return cmp.Or(number(p.subintHeader, key), p.history[key])
}

// describe fills in the archive, and checks it.
func (p *parts) describe(a *Archive) error {
	switch {
	case p.subint == nil && p.primary.Text("FITSTYPE") == "PSRFITS":
		return errors.New("it has no SUBINT table, so no profiles; if the file is cut short, copy it again")
	case p.subint == nil:
		return errors.New("it is FITS but not PSRFITS, having no SUBINT table; if it is an archive, " + convert)
	}
	if err := p.describeLayout(a); err != nil {
		return err
	}
	a.rows = p.subint.Place()
	h := p.primary
	a.Pulsar = word(h, "SRC_NAME")
	a.RA, a.Dec = word(h, "RA"), word(h, "DEC")
	a.Telescope = word(h, "TELESCOP")
	a.Frontend, a.Backend = word(h, "FRONTEND"), word(h, "BACKEND")
	a.Antenna = [3]float64{number(h, "ANT_X"), number(h, "ANT_Y"), number(h, "ANT_Z")}
	a.Delay = number(h, "BE_DELAY")
	a.Start = dd.NewMJD(number(h, "STT_IMJD"), 0).AddSeconds(number(h, "STT_SMJD")).AddSeconds(number(h, "STT_OFFS"))

	a.Centre = cmp.Or(p.centre(), p.meanFrequency)
	a.Bandwidth = cmp.Or(number(p.subintHeader, "CHAN_BW")*float64(a.Channels), number(h, "OBSBW"))
	a.Bandwidth = cmp.Or(a.Bandwidth, p.history["CHAN_BW"]*float64(a.Channels))
	a.Model = cmp.Or(a.Model, p.ephemeris)
	a.DM = p.dm(a)
	a.Dedispersed, a.auxRemoved = p.history["DEDISP"] == 1, p.history["AUX_DM_C"] == 1
	a.epochs = strings.ToUpper(p.subintHeader.Text("EPOCHS"))
	if !isFrequency(a.Centre) {
		return errors.New("it does not give its observing frequency; set that with psredit -m -c freq=MHZ")
	}
	if math.Abs(a.DM) > maxDM || math.Abs(a.Bandwidth) > 1e9 {
		return fmt.Errorf("its header is damaged: the DM is %g, and the bandwidth %g MHz", a.DM, a.Bandwidth)
	}
	p.describePeriod(a)
	a.untimeable = p.checkTiming(a)
	return nil
}

// dm returns the DM where PSRCHIVE finds it. If the file leaves that out, and does not say 0, another will do.
func (p *parts) dm(a *Archive) float64 {
	dm := cmp.Or(number(p.subintHeader, "DM"), dmOf(p.ephemeris), p.history["DM"])
	_, stated := p.subintHeader.Float("DM")
	if dm != 0 || stated || a.Channels == 1 {
		return dm
	}
	dm, source := dmOf(a.Model), "the model that it carries"
	if dm == 0 {
		dm, source = number(p.primary, "CHAN_DM"), "CHAN_DM"
	}
	if dm != 0 {
		a.doubt(diag.Note, "its header has no DM, so that of %s is used: %g", source, dm)
	}
	return dm
}

// dmOf returns the DM of a par file, or 0.
func dmOf(par string) float64 {
	for line := range strings.Lines(par) {
		words := strings.Fields(line)
		if len(words) < 2 || !strings.EqualFold(words[0], "DM") {
			continue
		}
		if dm, err := text.Number(words[1]); err == nil {
			return dm
		}
	}
	return 0
}

func isFrequency(mhz float64) bool { return mhz > 1 && mhz < 1e9 }

func (p *parts) describeLayout(a *Archive) error {
	data := p.subint.Column("DATA")
	bins, pols := p.either("NBIN"), cmp.Or(p.either("NPOL"), 1)
	channels := cmp.Or(number(p.subintHeader, "NCH_FILE"), p.either("NCHAN"))
	switch {
	case data == nil || !data.IsNumeric():
		return errors.New("its SUBINT table has no DATA column of numbers; " + convert)
	case bins <= 1 && number(p.subintHeader, "NSBLK") > 1:
		return errSearchMode
	case bins*channels*pols != float64(data.Repeat) || min(channels, pols) < 1:
		return fmt.Errorf("its header is damaged: DATA has %d samples, not NBIN × NCHAN × NPOL = %g × %g × %g",
			data.Repeat, bins, channels, pols)
	case bins < profile.MinBins || bins > profile.MaxBins:
		return fmt.Errorf("it has %g bins; fold it with between %d and %d", bins, profile.MinBins, profile.MaxBins)
	case channels > maxChannels || channels*bins > maxSamples:
		return fmt.Errorf("%g channels of %g bins are too many; sum some with pam -f", channels, bins)
	case p.subint.Rows == 0:
		return errors.New("it has no sub-integrations; if it is still being written, wait until it has been")
	case p.either("NBIN_PRD") > bins:
		return errors.New("its profiles are gated to a part of the period, which is not supported; fold the whole period")
	}
	a.Subints, a.pols = int(p.subint.Rows), int(pols)
	a.Channels, a.Bins = int(channels), int(bins)

	kind := strings.ToUpper(cmp.Or(word(p.subintHeader, "POL_TYPE"), p.historyPolType))
	switch {
	case a.pols == 1 || slices.Contains([]string{"IQUV", "STOKE", "STOKES", "INTEN", "AA+BB", "INVAR"}, kind):
	case slices.Contains([]string{"AABB", "XXYY", "LLRR", "RRLL"}, strings.TrimSuffix(kind, "CRCI")):
		a.addsPols = true
	case a.pols == 2:
		a.addsPols = true
		a.doubt(diag.Caution, "POL_TYPE is %.20q, so the two polarisations have been added", kind)
	default:
		a.doubt(diag.Caution, "POL_TYPE is %.20q, so the first polarisation has been taken for the intensity", kind)
	}
	return nil
}

func (p *parts) describePeriod(a *Archive) {
	if isPeriod(p.firstPeriod) {
		a.Period = p.firstPeriod
	}
	if a.Predictor == nil {
		return
	}
	first := a.Predictor.Ranges()[0]
	a.predictorAt = min(max(a.Centre, first.Low), first.High)
	if _, period, ok := a.Phase(first.Start); ok {
		a.Period = period
	}
}

func (p *parts) checkTiming(a *Archive) error {
	const firstPulsar, farFuture = 39000, 1e5 // MJD
	order := strings.ToUpper(word(p.subintHeader, "INT_TYPE"))
	_, hasSeconds := p.primary.Float("STT_SMJD")
	switch start := a.Start.Float64(); {
	case !(start > firstPulsar && start < farFuture) || !hasSeconds:
		return errors.New("it has no starting time in STT_IMJD and STT_SMJD, so it can serve only as a template")
	case p.subint.Column("OFFS_SUB") == nil:
		return errors.New("its sub-integrations have no times in OFFS_SUB, so it can serve only as a template")
	case order != "" && order != "TIME":
		return fmt.Errorf("its sub-integrations are summed by %.20s, not by time; use the original archives", order)
	case a.Backend == "WBCORR" && isBeforeVersion110(p.primary.Text("HDRVER")):
		return errors.New("the WBCORR backend wrote a wrong starting time before PSRFITS 1.10; to mend that, " + convert)
	case a.Dedispersed && p.centre() == 0:
		return errors.New("it is stored dedispersed, and does not say to which frequency; use a copy that is not")
	case math.Abs(a.Delay) > 1e5:
		return fmt.Errorf("its header is damaged: BE_DELAY is %g s", a.Delay)
	}
	if _, hasFraction := p.primary.Float("STT_OFFS"); !hasFraction {
		a.doubt(diag.Serious, "STT_OFFS is missing, so the observation has been taken to start on a whole second")
	}
	if a.epochs != "VALID" && a.Predictor == nil {
		a.doubt(diag.Caution, "EPOCHS is not VALID, and there is no predictor with which to correct them, "+
			"so each has been taken for the start of bin 0")
	}
	return nil
}

func isBeforeVersion110(version string) bool {
	return len(version) == 3 && strings.HasPrefix(version, "1.")
}
