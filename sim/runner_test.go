package sim

import (
	"context"
	"math"
	"strings"
	"testing"

	"mclab/sim/dist"
	"mclab/sim/rng"
	"mclab/sim/stat"
)

// counter numbers its trials, so that the right tally at any n is known.
type counter struct{}

func (counter) Fields() []Field { return Fields("number") }

func (counter) Draw(b *Block, _ *rng.Stream) {
	for i := range b.Len {
		b.Col(0)[i] = float64(b.First) + float64(i+1)
	}
}

// countingChain gets the same numbers from its state alone.
type countingChain struct{ counter }

func (countingChain) Starts() [][]float64 { return [][]float64{{0}, {0}} }

func (countingChain) Draw(b *Block, _ *rng.Stream) {
	for i := range b.Len {
		b.State[0]++
		b.Col(0)[i] = b.State[0]
	}
}

func TestEveryTrialIsCountedOnceWhereverTheRunGoes(t *testing.T) {
	for _, c := range []struct {
		e      Experiment
		chains float64
	}{
		{Experiment{Method: counter{}}, 1}, {Experiment{Method: counter{}, Cost: 700}, 1},
		{Experiment{Method: countingChain{}, Burnin: 1500}, 2}, {Experiment{Method: countingChain{}, Cost: 100}, 2},
	} {
		moments := Watch(&c.e, 0, Zero[stat.Moments])
		r := NewRunner(&c.e, 1, 3)
		for _, n := range []int64{1, 999, 1000, 1001, 64_000, 63_999, 3_000_001, 2_999_999, 2_944_000, 2_943_999, 1700, 0, 128_000} {
			r.Seek(t.Context(), n)
			s, burnt := r.Snapshot(1), min(c.e.Burnin, n)
			if got, want := moments.Of(s).Sum(), c.chains*float64(n*(n+1)-burnt*(burnt+1))/2; got != want {
				t.Fatalf("%+v at %d: sum %.0f, want %.0f", c.e, n, got, want)
			}
			for i, number := range s.Recent[0].Col(0) {
				if number != float64(n-int64(s.Recent[0].Len-i-1)) || s.Latest[0] != float64(n) {
					t.Fatalf("%+v at %d: recent trial %d is %g, the latest %v", c.e, n, i, number, s.Latest)
				}
			}
			if next := r.Snapshot(0.5).Latest[0]; next != float64(n+1) {
				t.Fatalf("%+v at %d: the trial to come is %g", c.e, n, next)
			}
		}
	}
}

func TestReplayGivesTheTrialsThatWereTallied(t *testing.T) {
	e := &Experiment{Method: Metropolis{Target: dist.Normal(), Step: dist.Normal(), Hastings: 1, Start: []float64{0, 1}}, Burnin: 1200}
	moments := Watch(e, MetropolisX, Zero[stat.Moments])
	var replayed stat.Moments
	for blocks := range Replay(e, 7, 3500) {
		for _, b := range blocks {
			replayed.Add(b.Col(MetropolisX))
		}
	}
	if want := moments.Of(Finish(t.Context(), e, 7, 3500)); replayed.N() != 4600 || math.Abs(replayed.Sum()-want.Sum()) > 1e-9 {
		t.Errorf("replayed %g draws with sum %g, want 4600 with %g", replayed.N(), replayed.Sum(), want.Sum())
	}
}

func TestSeekStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := NewRunner(&Experiment{Method: counter{}}, 1, 2)
	if r.Seek(ctx, 1e15); r.N() < 1 || r.N() > 1e6 {
		t.Errorf("stopped at %d", r.N())
	}
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if message, _ := recover().(string); !strings.Contains(message, "planted") {
			t.Errorf("recovered %q", message)
		}
	}()
	started := make(chan bool)
	Parallel(2, 2, func(thread, _ int) {
		if thread == 0 {
			<-started
			return
		}
		close(started)
		panic("planted")
	})
}

func TestBoxMullerWorkedValue(t *testing.T) {
	x, y := make([]float64, 1), make([]float64, 1)
	BoxMuller{Sigma: 1}.Transform(x, y, []float64{0.5}, []float64{1e-16})
	if math.Abs(x[0]-1.1774100) > 5e-8 || math.Abs(y[0]) > 1e-14 {
		t.Errorf("got (%g, %g)", x[0], y[0])
	}
}
