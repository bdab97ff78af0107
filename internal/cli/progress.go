package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"mclab/lessons/scene"
)

// withProgress does work. If standard error is a terminal, it shows there
// meanwhile how far ask says that the work has got.
func withProgress(ask func() (done, total int64), work func()) {
	finished := make(chan struct{})
	var shower sync.WaitGroup
	if isTerminal(os.Stderr) {
		shower.Go(func() { showProgress(ask, finished) })
	}
	defer shower.Wait()
	defer close(finished)
	work()
}

func showProgress(ask func() (done, total int64), finished <-chan struct{}) {
	began, width := time.Now(), 0
	for ticks := time.Tick(250 * time.Millisecond); ; {
		select {
		case <-ticks:
			done, total := ask()
			share := float64(done) / float64(total)
			line := fmt.Sprintf("%3.0f%%  %s of %s", 100*share, scene.Count(done), scene.Count(total))
			if done > 0 {
				line += fmt.Sprintf(", %.0f s left", time.Since(began).Seconds()*(1-share)/share)
			}
			width = max(width, len(line))
			fmt.Fprintf(os.Stderr, "\r%-*s", width, line)
		case <-finished:
			if width > 0 { // with room for the ^C that the terminal may have echoed
				fmt.Fprint(os.Stderr, "\r", strings.Repeat(" ", width+2), "\r")
			}
			return
		}
	}
}
