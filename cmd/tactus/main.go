// Tactus times pulsars: it fits a timing model to pulse arrival times, at 1 ns.
//
// Run "tactus help" for its commands.
package main

import "tactus/cli"

func main() { cli.Main() }
