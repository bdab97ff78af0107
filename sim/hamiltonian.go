package sim

import (
	"math"

	"mclab/sim/dist"
	"mclab/sim/internal/vec"
	"mclab/sim/rng"
)

// hamiltonianDivergence is the gain in energy at which a path is given up.
const hamiltonianDivergence = 1000

// A Surface is a density in the plane, known up to a constant.
type Surface interface {
	// Log returns ln f, which is -Inf where f is 0.
	Log(x, y float64) float64
	// Slope returns ln f and its gradient.
	Slope(x, y float64) (logF, dx, dy float64)
}

// Hamiltonian treats −ln f as a landscape. It gives the point a random momentum
// p, follows its motion with Leaps leapfrog steps, and accepts the end with
// probability min(1, exp(−ΔH)), where H = −ln f + |p|²/2 is the energy. With one
// leap it is the Langevin method, MALA. Where f curves too sharply for Step,
// paths diverge, and the chain keeps away.
type Hamiltonian struct {
	Target Surface
	Step   float64
	Leaps  int // 0 for a random walk, which proposes x + Step·p
	// RivalStep is that of a random walk that runs alongside, for comparison.
	RivalStep float64
	Start     [][2]float64 // of each chain
}

// The columns of Hamiltonian.
const (
	HamiltonianFromX Column = iota
	HamiltonianFromY
	HamiltonianPX
	HamiltonianPY
	HamiltonianU
	HamiltonianAccepted
	HamiltonianDiverged
	HamiltonianEvaluations // of ln f, with its gradient if that is used
	HamiltonianRivalX
	HamiltonianX
	HamiltonianY
)

// A HamiltonianPoint is a place on a path, and the energy there.
type HamiltonianPoint struct{ X, Y, H float64 }

// Fields implements Method.
func (Hamiltonian) Fields() []Field {
	return Fields("from_x", "from_y", "px", "py", "u", "accepted", "diverged", "evaluations", "rival_x", "x", "y")
}

// Starts implements Chain. A state is the chain's place, and then its rival's.
func (m Hamiltonian) Starts() (starts [][]float64) {
	for _, p := range m.Start {
		starts = append(starts, []float64{p[0], p[1], p[0], p[1]})
	}
	return starts
}

// A particle is a place, with ln f and its gradient there.
type particle struct{ x, y, logF, dx, dy float64 }

func (m *Hamiltonian) particleAt(x, y float64) particle {
	logF, dx, dy := m.Target.Slope(x, y)
	return particle{x, y, logF, dx, dy}
}

func (q particle) energy(px, py float64) float64 { return (px*px+py*py)/2 - q.logF }

// Draw implements Method.
func (m Hamiltonian) Draw(b *Block, r *rng.Stream) {
	px, py, u := b.Col(HamiltonianPX), b.Col(HamiltonianPY), b.Col(HamiltonianU)
	dist.Normal().Sample(px, r)
	dist.Normal().Sample(py, r)
	r.Fill(u)

	q := m.particleAt(b.State[0], b.State[1])
	for i := range u {
		b.Col(HamiltonianFromX)[i], b.Col(HamiltonianFromY)[i] = q.x, q.y
		end, gain, evaluations := m.propose(q, px[i], py[i], nil)
		accepted := vec.Ln(u[i]) <= -gain
		if accepted {
			q = m.settled(end)
		}
		// A path that leaves the support is rejected, but the leapfrog has not failed.
		diverged := m.Leaps > 0 && gain > hamiltonianDivergence && end.logF != math.Inf(-1)
		b.Col(HamiltonianAccepted)[i], b.Col(HamiltonianDiverged)[i] = vec.Indicator(accepted), vec.Indicator(diverged)
		b.Col(HamiltonianEvaluations)[i], b.Col(HamiltonianX)[i], b.Col(HamiltonianY)[i] = float64(evaluations), q.x, q.y
	}
	b.State[0], b.State[1] = q.x, q.y
	m.drawRival(b, r)
}

// settled rounds a place to a millionth of a step, far below what any run could
// detect. Paths are chaotic, so the last bit, in which processors differ, would
// otherwise grow from step to step until a rehearsed run was another run.
func (m *Hamiltonian) settled(q particle) particle {
	_, size := math.Frexp(m.Step)
	grid := math.Ldexp(1, size-20)
	if near := m.particleAt(math.Round(q.x/grid)*grid, math.Round(q.y/grid)*grid); math.Abs(near.logF-q.logF) < 1e-3 {
		return near
	}
	return q // at an edge or a pole
}

// propose returns where momentum p takes q, and the energy gained on the way. It
// appends each place to path, unless that is nil.
func (m *Hamiltonian) propose(q particle, px, py float64, path *[]HamiltonianPoint) (end particle, gain float64, evaluations int) {
	start := q.energy(px, py)
	arrive := func() {
		// Neither a pole nor an undefined place may be accepted.
		if gain = q.energy(px, py) - start; !(gain > math.Inf(-1)) {
			gain = math.Inf(1)
		}
		if evaluations++; path != nil {
			*path = append(*path, HamiltonianPoint{q.x, q.y, start + gain})
		}
	}
	if m.Leaps == 0 {
		q.x, q.y = q.x+m.Step*px, q.y+m.Step*py
		q.logF = m.Target.Log(q.x, q.y)
		arrive()
	}
	for half := m.Step / 2; evaluations < m.Leaps && gain <= hamiltonianDivergence; {
		px, py = px+half*q.dx, py+half*q.dy
		q = m.particleAt(q.x+m.Step*px, q.y+m.Step*py)
		px, py = px+half*q.dx, py+half*q.dy
		arrive()
	}
	return q, gain, evaluations
}

func (m *Hamiltonian) drawRival(b *Block, r *rng.Stream) {
	px, py, logU := b.Scratch(0), b.Scratch(1), b.Scratch(2)
	dist.Normal().Sample(px, r)
	dist.Normal().Sample(py, r)
	r.Fill(logU)
	vec.Log(logU, logU)
	walk, q := Hamiltonian{Target: m.Target, Step: m.RivalStep}, m.particleAt(b.State[2], b.State[3])
	for i := range logU {
		if end, gain, _ := walk.propose(q, px[i], py[i], nil); logU[i] <= -gain {
			q = end
		}
		b.Col(HamiltonianRivalX)[i] = q.x
	}
	b.State[2], b.State[3] = q.x, q.y
}

// Path follows the trial t again, from its start to the place that it proposed.
func (m Hamiltonian) Path(t Trial) []HamiltonianPoint {
	q, px, py := m.particleAt(t[HamiltonianFromX], t[HamiltonianFromY]), t[HamiltonianPX], t[HamiltonianPY]
	path := []HamiltonianPoint{{q.x, q.y, q.energy(px, py)}}
	m.propose(q, px, py, &path)
	return path
}
