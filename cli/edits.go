package cli

import (
	"strings"

	"github.com/spf13/pflag"

	"tactus/engine"
	"tactus/internal/plan"
)

// edits are changes to the model that are made on the command line.
type edits struct{ plan.Edits }

func (e *edits) addFlags(flags *pflag.FlagSet, fitting bool) {
	flags.StringArrayVar(&e.Set, "set", nil, "give a parameter a value, as `NAME=VALUE`")
	flags.StringSliceVar(&e.Without, "without", nil, "leave out these `delays`, such as shapiro_sun")
	if fitting {
		flags.StringSliceVar(&e.Fit, "fit", nil, "free these `parameters`; one that the model lacks starts from 0")
		flags.StringSliceVar(&e.Hold, "hold", nil, "hold these `parameters`; \"all\" holds all but those of --fit")
	}
}

func (e *edits) apply(m *engine.Model) (*engine.Model, error) {
	for _, assignment := range e.Set {
		if !strings.Contains(assignment, "=") {
			return nil, usagef("--set takes NAME=VALUE, not %q", assignment)
		}
	}
	return e.Apply(m)
}
