package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tactus/engine/tools"
	"tactus/internal/base/text"
)

// addedGroup heads the added tools in the help, unless they name a group.
const addedGroup = "Added tools"

// allTools lists the built-in tools, then those that another module added.
func (s *session) allTools() []tools.Tool {
	all := tools.All()
	for _, tool := range s.addedTools {
		tool.Group = cmp.Or(tool.Group, addedGroup)
		all = append(all, tool)
	}
	return all
}

// findTool is tools.Find, with the added tools too.
func (s *session) findTool(name string) (tools.Tool, error) {
	var names []string
	for _, tool := range s.allTools() {
		if tool.Name == name {
			return tool, nil
		}
		names = append(names, tool.Name)
	}
	return tools.Tool{}, fmt.Errorf("there is no tool %.40q%s", name, text.Suggest(name, names))
}

// checkAddedTools refuses a tool that the command line could not reach, or that would hide something else.
func checkAddedTools(added []tools.Tool) error {
	if len(added) == 0 {
		return nil
	}
	owners := takenNames()
	for _, tool := range added {
		if !isPlainName(tool.Name) {
			return fmt.Errorf("the tool %q cannot be added: %s", tool.Name, plainNameRule)
		}
		if owner := owners[tool.Name]; owner != "" {
			return fmt.Errorf("the tool %q cannot be added: %s has that name", tool.Name, owner)
		}
		if err := checkOptionNames(tool); err != nil {
			return fmt.Errorf("the tool %q cannot be added: %w", tool.Name, err)
		}
		owners[tool.Name] = "another added tool"
	}
	return nil
}

// takenNames says what owns each name that a subcommand, -output or -gr already takes.
func takenNames() map[string]string {
	owners := map[string]string{}
	for _, name := range commandNames(newRoot(&session{})) {
		owners[name] = "a built-in command"
	}
	for _, tool := range tools.All() {
		owners[tool.Name] = "a built-in tool"
	}
	for name := range pluginFiles() {
		owners[name] = "a built-in plug-in of -output"
	}
	return owners
}

// checkOptionNames refuses an option that would hide another, or one of the flags that every command has.
func checkOptionNames(tool tools.Tool) error {
	everywhere := newRoot(&session{}).PersistentFlags()
	var seen []string
	for _, option := range tool.Options {
		switch name := option.Name; {
		case !isPlainName(name):
			return fmt.Errorf("it has an option %q, but %s", name, plainNameRule)
		case slices.Contains(seen, name):
			return fmt.Errorf("it has two options --%s", name)
		case name == "help" || name == "version" || everywhere.Lookup(name) != nil:
			return fmt.Errorf("its option --%s is a flag of the command itself", name)
		}
		seen = append(seen, option.Name)
	}
	return nil
}

// Names are in lower case because tempo2's command line takes no notice of case.
const plainNameRule = "a name starts with a-z, and has only a-z, 0-9, - and _"

func isPlainName(name string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	startsWithLetter := strings.IndexAny(name, letters) == 0
	return startsWithLetter && strings.Trim(name, letters+"0123456789-_") == ""
}
