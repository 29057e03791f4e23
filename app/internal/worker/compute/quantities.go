package compute

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/engine"
)

// The headings in the list of quantities. protocol.ResidualsHeading is another.
const (
	whenHeading       = "Time"
	toaHeading        = "TOA"
	skyHeading        = "Sky"
	dispersionHeading = "Dispersion"
	noiseHeading      = "Noise"
	delaysHeading     = "Delays"
	flagsHeading      = "Flags"
)

// The keys of the quantities that only this package knows. The rest are in protocol, or are the engine's columns.
const (
	epochDM     = "epoch_dm"
	widebandDM  = "wideband_dm"
	dmResidual  = "dm_residual"
	noiseAsDM   = "dm_noise_dm"
	lessPrefix  = "less_" // before the column of a noise process
	dmNoise     = "dm_noise"
	dmUnit      = "pc/cm³"
	preFitKey   = "prefit"
	postFitKey  = "postfit"
	whitenedKey = "whitened"
)

// quantity is something that the TOAs can be plotted by.
type quantity struct {
	key, label, unit, heading string
}

var everyPulsars = [...]quantity{
	{protocol.MJD, "MJD", "", whenHeading},
	{protocol.Year, "Year", "", whenHeading},
	{protocol.DayOfYear, "Day of year", "", whenHeading},
	{protocol.OrbitalPhase, "Orbital phase", "", whenHeading},
	{"bat", "Barycentric MJD", "", whenHeading},
	{"pulse", "Pulse number", "", whenHeading},
	{protocol.Serial, "TOA number", "", toaHeading},
	{protocol.Frequency, "Frequency", "MHz", toaHeading},
	{"freq_ssb", "Barycentric frequency", "MHz", toaHeading},
	{protocol.Uncertainty, "Uncertainty", "µs", toaHeading},
	{protocol.Elevation, "Elevation", "°", skyHeading},
	{protocol.HourAngle, "Hour angle", "h", skyHeading},
	{protocol.ParallacticAngle, "Parallactic angle", "°", skyHeading},
	{protocol.SolarElongation, "Solar elongation", "°", skyHeading},
	{protocol.Residual, "Residual", "s", protocol.ResidualsHeading},
	{preFitKey, "Pre-fit residual", "s", protocol.ResidualsHeading},
	{postFitKey, "Post-fit residual", "s", protocol.ResidualsHeading},
	{protocol.Normalised, "Residual / uncertainty", "", protocol.ResidualsHeading},
	{epochDM, "DM offset by epoch", dmUnit, dispersionHeading},
	{"dm", "DM of the model", dmUnit, dispersionHeading},
}

var ofWidebandTOAs = [...]quantity{
	{widebandDM, "Wideband DM", dmUnit, dispersionHeading},
	{dmResidual, "Wideband DM residual", dmUnit, dispersionHeading},
	{"dm_err", "Wideband DM uncertainty", dmUnit, dispersionHeading},
}

// noiseProcesses names the engine's columns of noise.
var noiseProcesses = [...]struct{ column, name string }{
	{"red_noise", "red noise"}, {dmNoise, "DM noise"}, {"chromatic_noise", "chromatic noise"},
	{"band_noise", "band noise"}, {"group_noise", "group noise"}, {"gw_noise", "GW background"},
	{"wind_noise", "solar-wind noise"}, {"common_mode", "common mode"}, {"jitter", "jitter"},
}

// quantities lists what a pulsar has values of, under their headings in order.
func (c *pulsarCache) quantities(ctx context.Context, rows []protocol.Parameter) ([]protocol.Choice, error) {
	all := everyPulsars[:]
	setup := c.now.pulsar.Setup()
	if setup.WidebandDMs > 0 {
		all = append(all, ofWidebandTOAs[:]...)
	}
	for _, row := range rows {
		ofFamily := quantity{strings.ToLower(family(row.Name)), family(row.Name), row.Unit, dispersionHeading}
		if row.Ends[0] != "" && all[len(all)-1] != ofFamily {
			all = append(all, ofFamily)
		}
	}
	if setup.Correlated {
		ofNoise, err := c.now.noiseQuantities(ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, ofNoise...)
	}
	for _, delay := range delays() {
		all = append(all, quantity{delay.Name, delayLabel(delay), "s", delaysHeading})
	}
	for _, flag := range c.flags {
		if flag.numeric {
			all = append(all, quantity{"-" + flag.name, "Flag -" + flag.name, "", flagsHeading})
		}
	}
	var choices []protocol.Choice
	for _, heading := range [...]string{
		whenHeading, toaHeading, skyHeading, protocol.ResidualsHeading,
		dispersionHeading, noiseHeading, delaysHeading, flagsHeading,
	} {
		for _, q := range all {
			lacksOrbit := q.key == protocol.OrbitalPhase && !c.now.hasOrbit()
			if q.heading == heading && !lacksOrbit {
				choices = append(choices, protocol.Choice{Key: q.key, Label: q.label, Unit: q.unit, Heading: heading})
			}
		}
	}
	return choices, nil
}

// noiseQuantities lists those of the noise processes that the model has.
func (st *snapshot) noiseQuantities(ctx context.Context) ([]quantity, error) {
	all := []quantity{{whitenedKey, "Whitened residual", "s", protocol.ResidualsHeading}}
	var names []string
	for _, process := range noiseProcesses {
		names = append(names, process.column)
	}
	if err := st.loadColumns(ctx, names...); err != nil {
		return nil, err
	}
	for _, process := range noiseProcesses {
		values := st.columns[process.column]
		if !slices.ContainsFunc(values, func(v float64) bool { return v > 0 || v < 0 }) {
			continue
		}
		all = append(all,
			quantity{process.column, strings.ToUpper(process.name[:1]) + process.name[1:], "s", noiseHeading},
			quantity{lessPrefix + process.column, "Residual less " + process.name, "s", protocol.ResidualsHeading})
		if process.column == dmNoise {
			all = append(all, quantity{noiseAsDM, "DM noise, as a DM", dmUnit, noiseHeading})
		}
	}
	return all, nil
}

func (st *snapshot) hasOrbit() bool {
	_, ok := st.pulsar.Model().Parameter("BINARY")
	return ok
}

// absent stands for a quantity that was chosen for another pulsar, or for an earlier model.
func absent(key string) protocol.Choice {
	label := key
	for _, q := range append(everyPulsars[:], ofWidebandTOAs[:]...) {
		if q.key == key {
			label = q.label
		}
	}
	return protocol.Choice{Key: key, Label: label, Heading: "Not of this pulsar"}
}

// delayLabel returns a short name for one of the engine's delays.
func delayLabel(c engine.Column) string {
	return cmp.Or(map[string]string{
		"clock": "Clock", "einstein": "Einstein", "tropo": "Troposphere", "roemer": "Roemer",
		"shapiro_sun": "Shapiro, Sun", "shapiro_sun2": "Shapiro, 2nd order", "shapiro_planets": "Shapiro, planets",
		"ism": "Dispersion", "ipm": "Solar wind", "shklovskii": "Shklovskii", "binary": "Orbit",
	}[c.Name], c.Name)
}
