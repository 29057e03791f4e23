package inbox

import "io"

// Member is a file in an archive. It is the type that package unzip lists, which the first download leaves out.
type Member = struct {
	Name string
	Size uint64 // as the archive claims
	Open func() (io.ReadCloser, error)
}
