// Package cli is the tactus command. Another module can build it with tools of its own:
//
//	func main() { cli.Main(tools.New(description, analyse)) }
//
// Each added tool is a subcommand, with help and shell completion, and a plug-in for -output and
// -gr on tempo2's command line. docs/extending.md has a whole example.
package cli

// The start of a file's name gives its group.
//
//	cli.go, root.go   from the arguments to a subcommand, and from its error to the exit status
//	session*.go       what every subcommand shares: the data, reading the inputs, writing the outputs
//	warnings*.go      collecting warnings, --strict, and the advice that goes with each
//	tool*.go          the subcommand that each tools.Tool becomes
//	tempo2*.go        tempo2's command line, with one dash
//	text*.go          columns and paragraphs for a terminal
//
// The other subcommands have files of their own name: check, data, fit, ftest, predict, residuals and verify.
