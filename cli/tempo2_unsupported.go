package cli

import (
	"fmt"
	"slices"
	"strings"

	"tactus/engine/tools"
	"tactus/internal/base/text"
)

// refusal says what to use in place of a flag that is not taken.
func refusal(flag, plugin string, known []string) error {
	const (
		redNoise = "give the noise in the par file, as TNRedAmp, TNRedGam and TNRedC"
		eachDM   = "give DMX ranges in the par file, or each TOA's DM as its flag -dm"
		inGo     = "compiled plug-ins do not load; a tool of your own is written in Go"
	)
	advice := map[string]string{
		"-dcf": redNoise, "-dcm": redNoise, "-chol": redNoise, "-setdm": eachDM, "-trimonly": eachDM,
		"-gr2": inGo, "-fitfunc": inGo,
		"-splug":    "use -select FILE",
		"-list":     "use `tactus list PAR TIM`",
		"-pre":      "use -nofit, or {pre} with -output general2",
		"-simulate": "use -gr fake, with WAVE lines in the par file",
		"-jbo":      "convert the file to FORMAT 1",
		"-test":     "use --data $TEMPO2_TEST",
		"-writeres": "use `tactus residuals --columns residual,whitened,red_noise` for the residuals, " +
			"`tactus matrix` for the covariance, and {d_NAME} with -output general2 for the design matrix",
		"plk -replay":      "use -fit, -select and -saveonquit for what the keys did",
		"publish -compare": "use `tactus compare PAR PAR TIM`",
		"publish -dist_tc": "add the distance to table.tex",
		"publish -dist_cl": "add the distance to table.tex",
		"matrix -result":   "use --table global, matrix or pairs",
	}
	name := strings.ToLower(flag)
	for _, key := range []string{name, plugin + " " + name} {
		if advice[key] != "" {
			return usagef("tempo2's flag %s is not supported: %s", flag, advice[key])
		}
	}
	for _, other := range []string{"plk", "splk", "fake", "publish", "matrix"} {
		if _, takes := new(tempo2Line).pluginFlags(other)[name]; takes && plugin == "" {
			return usagef("tempo2's flag %s is not supported without its plug-in, %s", flag, other)
		}
	}
	list := "`tactus -H` lists those that are"
	if plugin != "" && pluginFiles()[plugin].name == "" {
		list = "`tactus " + plugin + " --help` lists the tool's own, which may be mixed in"
	}
	return usagef("tempo2's flag %.40s is not supported (%s)%s", flag, list, text.Suggest(name, known))
}

// findPlugin returns the tool that stands for a plug-in of tempo2's, or says what to use in its place.
// One that only writes a file needs no tool.
func (s *session) findPlugin(name string) (tools.Tool, error) {
	if name == "" || pluginFiles()[name].name != "" {
		return tools.Tool{}, nil
	}
	tool, err := s.findTool(name)
	if err == nil {
		return tool, nil
	}
	for names, advice := range map[string]string{
		"stridefit2 glitch":                       "`tactus stridefit`",
		"averagedata":                             "`tactus plk --average DAYS --table points`",
		"bary":                                    "{bat} with -output general2",
		"designmatrix":                            "{d_NAME} with -output general2",
		"storetndm":                               "{tndm} with -output general2",
		"angle":                                   "{solarangle} with -output general2",
		"dm calcdme autodm":                       "`tactus fit --dm-epochs DAYS`",
		"spectrum cholspectra sigmaz":             "`tactus spectral`",
		"efacequad checkwhite fixdata":            "`tactus errors`",
		"plotmany quickplot":                      "-gr splk",
		"comparedsets comparebackends":            "`tactus compareres`",
		"addred simrednoise simuldm":              "`tactus fake` with --red-amplitude or --dm-amplitude",
		"photons fermi glast":                     "tempo2 or PINT, since event files are not read",
		"temponest spectralmodel autospectralfit": "a noise analysis elsewhere, and give its TN lines in the par file",
	} {
		if slices.Contains(strings.Fields(names), name) {
			return tool, fmt.Errorf("tempo2's plug-in %s is not supported: use %s", name, advice)
		}
	}
	return tool, fmt.Errorf("-output or -gr: %w; `tactus --help` lists the tools", err)
}
