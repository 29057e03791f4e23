package cli

import (
	"path/filepath"
	"slices"

	"tactus/engine"
	"tactus/internal/record"
)

// checkRecordFile refuses to write the record over any of its inputs.
func (job *fitJob) checkRecordFile(args []string, pulsars []*engine.Pulsar) error {
	inputs := slices.Clone(args)
	for _, p := range pulsars {
		inputs = append(inputs, p.TOAs().Sources...)
	}
	if isAmong(job.record, inputs) {
		return usagef("%s is an input, and is not overwritten", job.record)
	}
	return nil
}

// writeRecord saves the run, if that was asked for.
func (job *fitJob) writeRecord(args []string, results []fitResult) error {
	if job.record == "" {
		return nil
	}
	asked := record.Job{Edits: job.Edits, Method: job.method}
	asked.Tempo1 = job.tempo1
	asked.EphverStands = job.tempo1
	for pair := range slices.Chunk(args, 2) {
		parName, timName := parFirst(pair[0], pair[1])
		asked.Pulsars = append(asked.Pulsars, record.Pair{Par: parName, Tim: filepath.ToSlash(timName)})
	}
	made, err := record.New(asked, job.recording, results)
	if err != nil {
		return err
	}
	content, err := made.Bytes()
	if err != nil {
		return err
	}
	return job.writeFile(job.record, content)
}
