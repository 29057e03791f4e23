package record

import (
	"context"
	"crypto/sha256"
	"io/fs"
	"math"

	"tactus/engine"
)

// loaded is a job's pulsars on one edition of the built-in data.
type loaded struct {
	pulsars []*engine.Pulsar
	earlier bool // the edition is an earlier release's
}

// loadAsRecorded loads the job on the edition of the built-in data with which it was recorded.
// Only the first release wrote version 1. For a later record the checksums tell: it is the edition
// on which the fewest tables have changed. If none will load, the error is that of the present one.
func (r *Record) loadAsRecorded(
	ctx context.Context, data *engine.Data, files fs.FS, progress engine.Progress,
) (loaded, error) {
	editions, err := data.Earlier()
	if err != nil {
		return loaded{}, err
	}
	if first := len(editions) - 1; first >= 0 {
		if r.Version == firstVersion {
			pulsars, err := r.Job.load(ctx, editions[first], files, progress)
			return loaded{pulsars: pulsars, earlier: true}, err
		}
		editions = editions[:first]
	}
	pulsars, presentErr := r.Job.load(ctx, data, files, progress)
	best := loaded{pulsars: pulsars}
	fewest := r.countChanges(pulsars)
	for _, edition := range editions {
		if fewest == 0 {
			break
		}
		pulsars, _ := r.Job.load(ctx, edition, files, progress)
		changes := r.countChanges(pulsars)
		if changes < fewest {
			best = loaded{pulsars: pulsars, earlier: true}
			fewest = changes
		}
	}
	if best.pulsars == nil {
		return best, presentErr
	}
	return best, nil
}

// countChanges counts the tables that are not as recorded. It is greatest if there are no pulsars.
func (r *Record) countChanges(pulsars []*engine.Pulsar) int {
	if pulsars == nil {
		return math.MaxInt
	}
	count := 0
	for i, pulsar := range pulsars {
		tables, err := pulsar.TablesUsed(sha256.New)
		if err != nil {
			return math.MaxInt
		}
		count += len(tableChanges(r.Results[i].Tables, tables))
	}
	return count
}
