//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"mclab/internal/tools/terminal"
	"mclab/lessons"
)

// A program is the path of the built mclab.
type program string

func (p program) start(arguments ...string) *terminal.Terminal {
	cmd := exec.Command(string(p), arguments...)
	cmd.Env = []string{"MCLAB_HOME=" + filepath.Dir(string(p))}
	return must(terminal.Start(cmd, 120, 40))
}

// mebibytes returns the most memory that a finished program had.
func mebibytes(cmd *exec.Cmd) float64 {
	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	return float64(usage.Maxrss) / map[bool]float64{true: 1 << 20, false: 1 << 10}[runtime.GOOS == "darwin"]
}

func milliseconds(since time.Time) float64 { return time.Since(since).Seconds() * 1000 }

func (p program) screen() {
	heads("At 120×40", "first frame, ms", "flat out, share of `run`", "key, median ms", "key, worst ms", "MiB")
	for _, l := range lessons.Parts()[0].Lessons {
		first := best(func() float64 {
			began, t := time.Now(), p.start(l.Name)
			defer t.Close()
			must(t.Await("Results"))
			return milliseconds(began)
		})[0]
		t := p.start(l.Name)
		must(t.Await("Results"))
		must(0, t.Type(strings.Repeat("+", 16)))
		onScreen, delays := flatOut(t), keyDelays(t)
		t.Close()
		batch := best(lesson(l.Name, runtime.GOMAXPROCS(0)))[0]
		fmt.Printf("| %s | %.0f | %.0f%% | %.0f | %.0f | %.0f |\n", l.Name, first, 100*batch/onScreen, delays[len(delays)/2], delays[len(delays)-1], mebibytes(t.Cmd))
	}
}

// flatOut returns the nanoseconds a trial, by the count on the screen.
func flatOut(t *terminal.Terminal) float64 {
	count := func() float64 {
		return must(strconv.ParseFloat(strings.ReplaceAll(must(t.Await(`n = ([\d,]+) .*flat out`))[1], ",", ""), 64))
	}
	time.Sleep(time.Second)
	began, from := time.Now(), count()
	time.Sleep(5 * time.Second)
	return 1e6 * milliseconds(began) / (count() - from)
}

// keyDelays times 40 presses of z, each until its effect shows, and sorts them.
func keyDelays(t *terminal.Terminal) (delays []float64) {
	for i := range 40 {
		time.Sleep(time.Duration(50+i) * time.Millisecond)
		began := time.Now()
		must(0, t.Type("z"))
		for strings.Contains(t.Text(), "Settings") == (i%2 == 0) {
			time.Sleep(time.Millisecond)
		}
		delays = append(delays, milliseconds(began))
	}
	slices.Sort(delays)
	return delays
}

func (p program) memory() {
	heads("Peak MiB of `mclab run`", "n = 1e7", "1e8", "1e9")
	for _, l := range lessons.Parts()[0].Lessons {
		fmt.Printf("| %s |", l.Name)
		for _, n := range []string{"1e7", "1e8", "1e9"} {
			cmd := exec.Command(string(p), "run", l.Name, "-n", n)
			must(0, cmd.Run())
			fmt.Printf(" %.0f |", mebibytes(cmd))
		}
		fmt.Println()
	}
	var long struct {
		N       int64
		Results struct {
			P struct{ Value, SE, Exact float64 }
		}
	}
	began := time.Now()
	must(0, json.Unmarshal(must(exec.Command(string(p), "run", "buffon", "-n", "1e10", "--json").Output()), &long))
	hits := long.Results.P
	if long.N != 1e10 || math.Abs(hits.Value-hits.Exact) > 5*hits.SE {
		log.Panicf("past 2^32: %+v", long)
	}
	fmt.Printf("\n1e10 needles took %.0f s. They made %.0f hits, which is past 2³² and %.1f standard errors from the exact share.\n",
		time.Since(began).Seconds(), hits.Value*1e10, math.Abs(hits.Value-hits.Exact)/hits.SE)
}
