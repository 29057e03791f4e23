package cli

import (
	"io"

	"github.com/spf13/pflag"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tools"
	"tactus/internal/record"
	"tactus/internal/update"
)

// session is what all commands share: the streams, the data and the warnings.
type session struct {
	stdout, stderr io.Writer
	started        bool         // the command line has been understood
	addedTools     []tools.Tool // from another module

	dataDir   string
	clockDirs []string
	builtIn   bool
	strict    bool
	tempo1    bool

	data      *engine.Data
	bundle    *update.Bundle      // of the updated tables in data; nil if there are none
	recording *record.RecordingFS // keeps the inputs, if the run is to be recorded
	opened    []io.Closer
	warnings  diag.Warnings // all so far
	printed   int           // how many of them
	progress  progressBar
}

func (s *session) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.dataDir, "data", "",
		"a `folder` laid out as tempo2's runtime; each subfolder replaces the built-in one")
	flags.StringArrayVar(&s.clockDirs, "clock", nil, "a `folder` of clock tables that take priority")
	flags.BoolVar(&s.builtIn, "built-in", false, "leave out the tables from 'tactus data update' and 'tactus data add'")
	flags.BoolVar(&s.strict, "strict", false, "make any warning an error, but for notes that only inform")
	flags.BoolVar(&s.tempo1, "tempo1", false, "take tempo1's defaults, unless the par file has an EPHVER")
}
