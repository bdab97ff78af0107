package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"mclab/internal/files"
	"mclab/lessons"
	"mclab/lessons/scene"
	"mclab/tui"
)

const (
	defaultTrials = 100_000
	maxThreads    = 1024
)

// runFlags are the flags that say which run is meant, and what to do with it.
type runFlags struct {
	seed, preset, trials, threads string
	paused, json                  bool
	samples                       string
}

func (f *runFlags) add(cmd *cobra.Command, trials, trialsHelp string) {
	cmd.Flags().StringVar(&f.seed, "seed", "1", "the seed; the same command always gives the same run")
	cmd.Flags().StringVar(&f.preset, "preset", "", "start from one of the lesson's presets")
	cmd.Flags().StringVarP(&f.trials, "trials", "n", trials, trialsHelp)
	completeFlag(cmd, "preset", completePreset)
}

func (f *runFlags) addBatch(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.threads, "threads", "", "how many cores to use (default all); it never changes a result")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
}

// opening reads a lesson, its settings, the seed and n, which is trials unless given.
func (f *runFlags) opening(args []string, trials int64) (o tui.Opening, err error) {
	if len(args) == 0 {
		return o, errors.New(`name a lesson; "mclab list" shows them`)
	}
	lesson, err := lessons.Find(args[0])
	if err != nil {
		return o, err
	}
	if o.Seed, err = strconv.ParseUint(f.seed, 10, 64); err != nil {
		return o, fmt.Errorf("--seed %.40q: it must be a whole number from 0 to 2^64-1", f.seed)
	}
	if o.N, o.Paused = trials, f.paused || f.trials != ""; f.trials != "" {
		if o.N, err = lessons.ParseTrials(f.trials); err != nil {
			return o, fmt.Errorf("-n %.40q: %w", f.trials, err)
		}
	}
	o.Setup, err = lesson.Setup(f.preset, args[1:]...)
	return o, err
}

func (f *runFlags) cores() (int, error) {
	if f.threads == "" {
		return runtime.GOMAXPROCS(0), nil
	}
	threads, err := strconv.Atoi(f.threads)
	if err != nil || threads < 1 || threads > maxThreads {
		return 0, fmt.Errorf("--threads %.40q: it must be a whole number from 1 to %d", f.threads, maxThreads)
	}
	return threads, nil
}

func (p *program) runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run LESSON [name=value ...]",
		Short: "Run a lesson without the screen, and print its results",
		Example: `  mclab run buffon -n 1e8
  mclab run inversion 'target=x^2' support=0,3 --samples draws.csv
  mclab run metropolis --preset two-modes --json`,
		ValidArgsFunction: completeLesson,
		RunE:              func(cmd *cobra.Command, args []string) error { return p.run(cmd, args, &flags) },
	}
	flags.add(cmd, strconv.Itoa(defaultTrials), "how many trials, as 500, 1e6 or 1_000_000")
	flags.addBatch(cmd)
	cmd.Flags().StringVar(&flags.samples, "samples", "", "write the samples to this CSV `file`")
	return cmd
}

func (p *program) run(cmd *cobra.Command, args []string, flags *runFlags) error {
	o, err := flags.opening(args, defaultTrials)
	if err != nil {
		return err
	}
	threads, err := flags.cores()
	if err != nil {
		return err
	}
	ctx, stop := interruptible(cmd)
	defer stop()
	run, bar := o.Setup.Start(o.Seed, threads), newProgress(o.N)
	for run.N() < o.N && ctx.Err() == nil {
		slice, cancel := context.WithTimeout(ctx, 200*time.Millisecond)
		run.Seek(slice, o.N)
		cancel()
		bar.show(run.N())
	}
	bar.clear()
	sc := run.Scene()
	if flags.json {
		printJSON(cmd, newRunJSON(o.Setup, o.Seed, sc))
	} else {
		heading := fmt.Sprintf("%s: n = %s, seed %d\n%s", o.Setup.Lesson.Title, scene.Count(sc.N), o.Seed, o.Setup.Command("", o.Seed, sc.N))
		p.print(cmd, func(d tui.Display, width int) string { return d.Report(heading, sc, width) })
	}
	if sc.N < o.N {
		return failure{fmt.Errorf("interrupted after %s of %s trials; the results are for those, and no file was written", scene.Count(sc.N), scene.Count(o.N))}
	}
	if flags.samples != "" {
		return failed(files.Replace(flags.samples, func(w io.Writer) error { return o.Setup.WriteSamples(ctx, w, o.Seed, sc.N) }))
	}
	return nil
}
