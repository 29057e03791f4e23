package cli

import (
	"fmt"
	"slices"
	"strings"
)

// choice is a flag that takes one of a few words. The first is its default.
type choice struct {
	value   string
	choices []string
}

func newChoice(choices ...string) *choice { return &choice{choices[0], choices} }

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.choices, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.choices, value) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.choices, ", "))
	}
	c.value = value
	return nil
}
