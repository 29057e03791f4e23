package cli

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/plan"
	"tactus/internal/tempo2"
)

// moveEpoch takes one pulsar or model to an MJD, or to the whole day at the centre, left or right of its TOAs.
func (job *tempo2Job) moveEpoch(ctx context.Context, one tools.Request) (_ tools.Request, err error) {
	epoch := job.line.epoch
	shares := map[string]float64{"left": 0, "centre": 0.5, "center": 0.5, "right": 1}
	if share, named := shares[strings.ToLower(epoch)]; named {
		if one.Pulsars == nil {
			return one, usagef("-epoch %s needs a tim file", epoch)
		}
		r, err := one.Pulsars[0].Residuals(ctx)
		if err != nil {
			return one, err
		}
		dates, _ := r.Column("sat") // a column that exists, and needs no model
		mjd := (1-share)*slices.Min(dates) + share*slices.Max(dates)
		epoch = strconv.Itoa(int(math.Floor(mjd)))
	}
	one.Model, err = job.transformed(ctx, one, map[string]string{"epoch": epoch})
	if err != nil || one.Pulsars == nil {
		return one, err
	}
	one.Pulsars[0], err = one.Pulsars[0].With(ctx, one.Model, one.Pulsars[0].TOAs(), job.loadOptions())
	return one, err
}

func (job *tempo2Job) transformed(
	ctx context.Context, request tools.Request, options map[string]string,
) (*engine.Model, error) {
	transform, err := tools.Find("transform")
	if err != nil {
		return nil, err
	}
	request.Options = options
	report, err := transform.Run(ctx, request)
	if err != nil {
		return nil, asUsage(err)
	}
	if err := job.warn(report.Warnings); err != nil {
		return nil, err
	}
	return engine.ReadModel(report.Files[0].Name, []byte(report.Files[0].Content))
}

// transform is "-gr transform OLD NEW", from TDB to TCB. A third word reverses it: "tdb",
// or "back" for tempo1's methods too.
func (job *tempo2Job) transform(ctx context.Context, words []string) error {
	reversed := len(words) == 3 && (words[2] == "back" || words[2] == "tdb")
	if len(words) != 2 && !reversed {
		return usagef("give -gr transform OLD.par NEW.par [back|tdb]")
	}
	if looksLikeTim(words[1]) {
		return usagef("%s holds TOAs, and is not overwritten", words[1])
	}
	job.line.pairs = [][2]string{{words[0]}}
	request, err := job.read(ctx, false)
	if err != nil {
		return err
	}
	options := map[string]string{"assume": "tdb", "units": "tcb"}
	if reversed {
		options = map[string]string{"assume": "tcb", "units": "tdb"}
	}
	maps.Copy(options, job.options)
	m, err := job.transformed(ctx, request, options)
	if err == nil && slices.Contains(words[2:], "back") {
		// tempo2 takes EPHVER 2 for all of these, whatever other lines say.
		lines := append(plan.Tempo1Methods(), [2]string{"EPHVER", "2"})
		if _, stated := request.Model.Parameter("NE_SW"); !stated {
			lines = append(lines, [2]string{"NE_SW", fmt.Sprint(plan.Tempo1Wind)})
		}
		m, err = tempo2.SetEach(m, lines)
	}
	if err != nil {
		return err
	}
	return job.writeFile(words[1], m.Par())
}
