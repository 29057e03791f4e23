package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"tactus/internal/base/version"
)

// addVersion gives the command --version. A template of our own would link in all of text/template.
func addVersion(root *cobra.Command) {
	root.Version = fmt.Sprintf("%s (%s, %s/%s)", version.String(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	root.Flags().Bool("version", false, "print the version") // cobra's own would take -v as well
}
