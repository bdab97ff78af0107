package lessons

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"mclab/lessons/scene"
	"mclab/sim"
	"mclab/sim/formula"
)

// MaxTrials bounds n, so that every count is exact as a float64.
const MaxTrials = 1_000_000_000_000_000

// ParseTrials reads a number of trials, such as 500, 1e6 or 1_000_000.
func ParseTrials(text string) (int64, error) {
	x, err := formula.Number(text)
	if err != nil || x < 0 || x > MaxTrials || x != math.Floor(x) {
		return 0, fmt.Errorf("it must be a whole number from 0 to 1e15, written as 500, 1e6 or 1_000_000")
	}
	return int64(x), nil
}

// A Run is a setup being run with one seed. It is not safe for concurrent use.
type Run struct {
	Setup  *Setup
	Seed   uint64
	runner *sim.Runner
}

// Start returns a run at trial 0 that will use up to threads cores.
func (s *Setup) Start(seed uint64, threads int) *Run {
	return &Run{s, seed, sim.NewRunner(s.experiment, seed, threads)}
}

// N returns the number of trials done.
func (r *Run) N() int64 { return r.runner.N() }

// Title names a run of the setup.
func (s *Setup) Title(seed uint64, n int64) string {
	return fmt.Sprintf("%s: n = %s, seed %d", s.Lesson.Title, scene.Count(n), seed)
}

// Seek moves the run to trial n, forward or back. It stops short once ctx is done.
func (r *Run) Seek(ctx context.Context, n int64) { r.runner.Seek(ctx, n) }

// Scene describes the run as it stands.
func (r *Run) Scene() *scene.Scene { return r.Telling(1) }

// Telling describes the run with the next trial under way: told, from 0 up to
// 1, is how far it has got. Its verdict is withheld, and no result counts it.
func (r *Run) Telling(told float64) *scene.Scene {
	s, m := r.runner.Snapshot(told), r.Setup.model
	sc := r.Setup.judge(s)
	sc.Figures = m.figures(s)
	if s.Latest != nil {
		sc.Working = m.working(s, s.Latest)
		if sc.Working.Trial = s.Number(); told < 1 {
			steps := sc.Working.Steps
			sc.Working.Steps, sc.Working.Verdict = steps[:min(1+int(told*float64(len(steps))), len(steps))], ""
		}
	}
	return sc
}

// Outcome returns the results and warnings of a run on one core, or nil if ctx is done first.
func (s *Setup) Outcome(ctx context.Context, seed uint64, n int64) *scene.Scene {
	if snapshot := sim.Finish(ctx, s.experiment, seed, n); snapshot != nil {
		return s.judge(snapshot)
	}
	return nil
}

// Cost returns roughly how many random draws a trial takes.
func (s *Setup) Cost() int64 { return int64(max(s.experiment.Cost, 1)) }

// judge returns the part of a scene that needs no trials: results and warnings.
func (s *Setup) judge(snapshot *sim.Snapshot) *scene.Scene {
	results := s.model.results(snapshot)
	warnings := s.model.warnings(snapshot, results)
	// The last guard against a confident wrong number, whatever its cause.
	if i := slices.IndexFunc(results, farFromExact); i >= 0 && len(warnings) == 0 && snapshot.N >= min(1000, 100_000/s.Cost()) {
		warnings = warn("far-from-exact", "%s is far outside its interval around the exact value: the draws have not yet reached every region that matters.", results[i].Name)
	}
	return &scene.Scene{N: snapshot.N, Results: results, Warnings: warnings}
}

// farFromExact is true of a miss by 2.6 times the interval's reach on that side: about five standard errors.
func farFromExact(r scene.Result) bool {
	miss, reach := r.Exact-r.Value, r.High-r.Value
	if miss < 0 {
		miss, reach = -miss, r.Value-r.Low
	}
	return miss > 2.6*max(reach, 1.96*r.SE) && miss > 1e-6*math.Abs(r.Exact)
}

func warn(code, format string, args ...any) []scene.Warning {
	return []scene.Warning{{Code: code, Text: fmt.Sprintf(format, args...)}}
}

// WriteSamples writes the samples of the first n trials as CSV: a header, then
// a row for each trial that gave one. Several chains stand side by side.
func (s *Setup) WriteSamples(ctx context.Context, w io.Writer, seed uint64, n int64) error {
	e, out := s.experiment, bufio.NewWriter(w)
	chains := 1
	if chain, ok := e.Method.(sim.Chain); ok {
		chains = len(chain.Starts())
	}
	var header []string
	for _, c := range e.Output {
		for i := range chains {
			name := e.Method.Fields()[c].Name
			if chains > 1 {
				name += "_chain" + strconv.Itoa(i+1)
			}
			header = append(header, name)
		}
	}
	line := []byte(strings.Join(header, ",") + "\n")
	for blocks := range sim.Replay(e, seed, n) {
		for i := range blocks[0].Len {
			if math.IsNaN(blocks[0].Col(e.Output[0])[i]) {
				continue
			}
			for _, c := range e.Output {
				for _, b := range blocks {
					line = append(appendCell(line, b.Col(c)[i]), ',')
				}
			}
			line[len(line)-1] = '\n'
		}
		if _, err := out.Write(line); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
		line = line[:0]
	}
	_, _ = out.Write(line) // Flush reports a failure
	return out.Flush()
}

// appendCell writes x as both R and pandas read it.
func appendCell(line []byte, x float64) []byte {
	if math.IsNaN(x) {
		return append(line, "NA"...)
	}
	return strconv.AppendFloat(line, x, 'g', -1, 64)
}
