package tui

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

	"mclab/lessons"
	"mclab/lessons/scene"
)

// speeds are in trials a second; the last is flat out.
var speeds = []float64{1, 2, 5, 10, 20, 50, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5, 1e6, 1e7, math.Inf(1)}

const (
	framePeriod = time.Second / 30
	slowMotion  = 2   // up to this speed, a trial is told in stages
	fastestAuto = 1e6 // a lesson left alone does not run the fans
)

// A player moves runs through time, in step, and holds their latest scenes. The
// runs belong to one command at a time, so keys never wait for them.
type player struct {
	runs   []*lessons.Run
	scenes []*scene.Scene // nil until the first frame
	shown  []*lessons.Run // the runs that the scenes are of

	at      int64   // the trial to show
	part    float64 // how much of the time to the next has gone
	steps   int64   // asked for while a frame was under way
	stopAt  int64
	speed   int
	auto    bool // the speed grows with n
	running bool
	hidden  bool
	err     error   // why the runs cannot go on
	rate    float64 // measured, in trials a second

	busy, stale bool // a frame is under way; something has changed since it began
	cancel      context.CancelFunc
	cost        time.Duration // of describing the last frame
	clock       time.Time
	after       timer
	tag         int // of the tick that counts
}

type tickMsg struct {
	player *player
	tag    int
}

type frameMsg struct {
	player     *player
	runs       []*lessons.Run
	scenes     []*scene.Scene
	free       bool // it was to get as far as it could, so where it got is the place
	rate       float64
	describing time.Duration
	err        error
}

func newPlayer(after timer) *player {
	return &player{after: after, auto: true, stopAt: lessons.MaxTrials, hidden: true}
}

// load starts setups afresh, and heads for trial n.
func (p *player) load(seed uint64, n int64, setups ...*lessons.Setup) tea.Cmd {
	p.runs, p.err = nil, nil
	for _, s := range setups {
		p.runs = append(p.runs, s.Start(seed, cores))
	}
	p.at, p.part, p.steps = n, 0, 0
	return p.refresh()
}

// n returns the trial on show.
func (p *player) n() int64 {
	if p.scenes == nil {
		return p.at
	}
	return p.scenes[0].N
}

func (p *player) show(visible bool) tea.Cmd {
	p.hidden = !visible
	return p.refresh()
}

func (p *player) setRunning(running bool) tea.Cmd {
	if p.running = running; running && p.at >= p.stopAt {
		p.stopAt = lessons.MaxTrials
	}
	return p.refresh()
}

func (p *player) step(by int64) tea.Cmd {
	p.steps, p.part = p.steps+by, 0
	return p.setRunning(false)
}

// setSpeed takes the speed nearest to a rate, or for 0 gains speed by itself.
func (p *player) setSpeed(rate float64) {
	p.auto, p.speed = rate == 0, 0
	for p.speed+1 < len(speeds) && (rate >= math.Sqrt(speeds[p.speed]*speeds[p.speed+1]) || rate > 3*speeds[p.speed]) {
		p.speed++
	}
}

func (p *player) changeSpeed(by int) tea.Cmd {
	p.speed, p.auto = min(max(p.speed+by, 0), len(speeds)-1), false
	return p.refresh()
}

// refresh draws a frame as soon as it can, after a change.
func (p *player) refresh() tea.Cmd {
	p.tag++
	p.clock = time.Now()
	if p.busy {
		p.stale = true
		p.cancel()
		return nil
	}
	return p.frame(0)
}

// frame moves time on, and returns the command that computes the scenes.
func (p *player) frame(elapsed time.Duration) tea.Cmd {
	if p.hidden || p.runs == nil || p.err != nil {
		return nil
	}
	p.at, p.steps = min(max(p.at+p.steps, 0), lessons.MaxTrials), 0
	goal, free := p.at, p.running && p.runs[0].N() == p.at
	if free {
		for p.auto && speeds[p.speed+1] <= min(float64(p.at)/2.5, fastestAuto) {
			p.speed++
		}
		// A tiny term keeps flat out from being 0·∞ on the first frame.
		whole, part := math.Modf(min(p.part+speeds[p.speed]*(elapsed.Seconds()+1e-12), lessons.MaxTrials))
		goal, p.part = min(p.at+int64(whole), max(p.stopAt, p.at)), part
	}
	told := 1.0
	if speeds[p.speed] <= slowMotion && p.part > 0.45 && goal < p.stopAt {
		told = (p.part - 0.45) / 0.55
	}
	// Describing a frame should take a small share of the time, however costly it is.
	ctx, cancel := context.WithTimeout(context.Background(), min(max(framePeriod*3/2, 8*p.cost), time.Second/4))
	p.busy, p.stale, p.cancel = true, false, cancel
	msg := frameMsg{player: p, runs: p.runs, free: free}
	return func() tea.Msg {
		defer cancel()
		msg.err = guarded(func() error { msg.compute(ctx, goal, told); return nil })
		return msg
	}
}

func (msg *frameMsg) compute(ctx context.Context, goal int64, told float64) {
	// The costliest run sets the pace, so that the others are soon level.
	leader := slices.MaxFunc(msg.runs, func(a, b *lessons.Run) int { return cmp.Compare(a.Setup.Cost(), b.Setup.Cost()) })
	began, from := time.Now(), leader.N()
	leader.Seek(ctx, goal)
	for _, run := range msg.runs {
		run.Seek(context.Background(), leader.N())
	}
	computed := time.Now()
	for _, run := range msg.runs {
		msg.scenes = append(msg.scenes, run.Telling(told))
	}
	msg.describing, msg.rate = time.Since(computed), float64(leader.N()-from)/max(time.Since(began).Seconds(), 1e-9)
}

func (p *player) update(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tickMsg:
		if msg.player == p && msg.tag == p.tag && !p.busy {
			return p.advance()
		}
	case frameMsg:
		if msg.player == p {
			return p.receive(msg)
		}
	}
	return nil
}

func (p *player) advance() tea.Cmd {
	elapsed := min(time.Since(p.clock), time.Second/4) // a suspended program does not catch up
	p.clock = time.Now()
	return p.frame(elapsed)
}

func (p *player) receive(msg frameMsg) tea.Cmd {
	p.busy, p.cost = false, msg.describing
	if current := msg.runs[0] == p.runs[0]; current && msg.err != nil {
		p.err = msg.err
		return nil
	} else if current {
		p.scenes, p.shown, p.rate = msg.scenes, msg.runs, 0.7*p.rate+0.3*msg.rate
		if msg.free && (p.running || !p.hidden) { // one that was paused as it was hidden stays as it was seen
			p.at = p.n()
			p.running = p.running && p.at < p.stopAt
		}
	}
	switch {
	case p.stale || p.n() != p.at:
		return p.frame(0)
	case !p.running || p.hidden:
		return nil
	case time.Since(p.clock) >= framePeriod:
		return p.advance()
	}
	return p.after(framePeriod-time.Since(p.clock), tickMsg{p, p.tag})
}

// status says in words how the run is moving.
func (p *player) status() string {
	switch speed := speeds[p.speed]; {
	case p.at-p.n() > 1000:
		return "going to " + scene.Count(p.at)
	case !p.running && p.auto:
		return "paused"
	case !p.running && speed > 1e7:
		return "flat out, paused"
	case !p.running:
		return perSecond(speed) + ", paused"
	case speed > 1e7:
		return "flat out " + perSecond(p.rate)
	default:
		return perSecond(speed)
	}
}

func perSecond(rate float64) string {
	if rate >= 1e6 {
		return scene.Digits(rate/1e6, 2) + "M/s"
	}
	return scene.Count(int64(rate)) + "/s"
}
