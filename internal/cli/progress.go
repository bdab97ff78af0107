package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"mclab/lessons/scene"
)

// progress shows how far long work has got, on standard error if that is a terminal.
type progress struct {
	total   int64
	visible bool

	mu          sync.Mutex
	began, last time.Time
	width       int // of the line on show
}

func newProgress(total int64) *progress {
	return &progress{total: total, visible: isTerminal(os.Stderr), began: time.Now(), last: time.Now()}
}

// show is safe for concurrent use, and draws at most a few times a second.
func (p *progress) show(done int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.visible || done == 0 || time.Since(p.last) < 150*time.Millisecond {
		return
	}
	share := float64(done) / float64(p.total)
	line := fmt.Sprintf("%3.0f%%  %s of %s, %.0f s left", 100*share, scene.Count(done), scene.Count(p.total), time.Since(p.began).Seconds()*(1-share)/share)
	p.width, p.last = max(p.width, len(line)), time.Now()
	fmt.Fprintf(os.Stderr, "\r%-*s", p.width, line)
}

func (p *progress) clear() {
	if p.width > 0 {
		fmt.Fprint(os.Stderr, "\r", strings.Repeat(" ", p.width+2), "\r")
	}
}
