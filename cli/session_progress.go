package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progressBar shows long work on a terminal.
type progressBar struct {
	stage string
	since time.Time
	bar   *progressbar.ProgressBar
}

// quietFor is how long work runs before it gets a bar, which would only flicker for quick work.
const quietFor = 300 * time.Millisecond

// showProgress is an engine.Progress.
func (s *session) showProgress(stage string, done, total int) {
	p := &s.progress
	if stage != p.stage {
		s.endProgress()
		p.stage = stage
		p.since = time.Now()
	}
	if p.bar == nil {
		if time.Since(p.since) < quietFor || !s.onTerminal() {
			return
		}
		if total == 0 {
			total = -1 // a spinner
		}
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(s.stderr),
			progressbar.OptionSetDescription(stage),
			progressbar.OptionShowCount(),
			progressbar.OptionClearOnFinish(),
			progressbar.OptionThrottle(100*time.Millisecond),
		)
	}
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
}

func (s *session) endProgress() {
	if s.progress.bar != nil {
		_ = s.progress.bar.Finish()
	}
	s.progress = progressBar{}
}

func (s *session) onTerminal() bool {
	file, ok := s.stderr.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
