// Package engine times pulsars: it turns pulse arrival times into barycentric ones at
// 1 ns, and fits a timing model to them, as TEMPO2 does (Hobbs, Edwards & Manchester 2006).
//
// Read a par file with [ReadModel] and a tim file with [tim.Read], join them with [Load],
// then ask the [Pulsar] for its [Pulsar.Residuals] or a [Pulsar.Fit]. For two files on disk
// and the built-in data, package [tactus/psr] does all that in one call.
//
// No value of this package changes once it is made, so all may be shared between
// goroutines. The package reads only through [io/fs], and prints nothing. Faults in the
// input come back as [*diag.Error], with file and line, and doubts as [diag.Warnings].
package engine

// Progress is told how long work is going. total is 0 where it is not known beforehand.
// It may be called from any goroutine, but by one at a time.
type Progress func(stage string, done, total int)

func (p Progress) report(stage string, done, total int) {
	if p != nil {
		p(stage, done, total)
	}
}
