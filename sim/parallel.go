package sim

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Parallel does the jobs numbered from 0 on the given number of threads, and
// waits for them. A panic in a job is raised again in the caller's goroutine,
// where the program can restore the terminal.
func Parallel(threads, jobs int, do func(thread, job int)) {
	var next atomic.Int64
	var failure atomic.Pointer[string]
	work := func(thread int) {
		defer func() {
			if p := recover(); p != nil {
				failure.Store(new(fmt.Sprintf("%v\n\n%s", p, debug.Stack())))
			}
		}()
		for job := int(next.Add(1)) - 1; job < jobs && failure.Load() == nil; job = int(next.Add(1)) - 1 {
			do(thread, job)
		}
	}
	var group sync.WaitGroup
	for thread := 1; thread < min(threads, jobs); thread++ {
		group.Go(func() { work(thread) })
	}
	work(0)
	group.Wait()
	if message := failure.Load(); message != nil {
		panic(*message)
	}
}
