//go:build linux

package main

import (
	"fmt"
	"math"
	"time"

	"mclab/sim/formula"
	"mclab/sim/rng"
)

// perValue times a function of 1,000 values, in nanoseconds each.
func perValue(block func()) func() float64 {
	return func() float64 {
		began, blocks := time.Now(), 0
		for ; time.Since(began) < *period/4; blocks++ {
			block()
		}
		return float64(time.Since(began).Nanoseconds()) / float64(1000*blocks)
	}
}

func formulas() {
	heads("ns a trial", "typed", "built in", "ratio")
	for _, pair := range [][2]string{
		{"inversion quantile=-log(1-u)", "inversion"},
		{"rejection target=x*(1-x)^2 support=0,1 proposal=uniform(0,1)", "rejection"},
		{"importance target=exp(-x^2/2) proposal=t(3) h=x^2", "importance proposal=t(3) h=x^2"},
		{"metropolis target=exp(-x^2/2)", "metropolis"},
		{"metropolis target=x^2*exp(-x) support=0,inf", "metropolis target=gamma(3,1)"},
	} {
		ns := medians(lesson(pair[0], 1), lesson(pair[1], 1))
		fmt.Printf("| `%s` | %.1f | %.1f | %.2f |\n", pair[0], ns[0], ns[1], ns[0]/ns[1])
	}
	fmt.Println()
	heads("ns a value", "typed", "Go loop", "ratio")
	x, y := make([]float64, 1000), make([]float64, 1000)
	rng.New(1, 0).Fill(x)
	for _, c := range []struct {
		text string
		loop func()
	}{
		{"-log(1-x)/2", func() { each(y, x, func(x float64) float64 { return -math.Log(1-x) / 2 }) }},
		{"x^2*exp(-x)", func() { each(y, x, func(x float64) float64 { return x * x * math.Exp(-x) }) }},
		{"sin(pi*x/2)^2", func() { each(y, x, func(x float64) float64 { s := math.Sin(math.Pi * x / 2); return s * s }) }},
		{"sqrt(1-x^2)", func() { each(y, x, func(x float64) float64 { return math.Sqrt(1 - x*x) }) }},
		{"12x(1-x)^2", func() { each(y, x, func(x float64) float64 { return 12 * x * (1 - x) * (1 - x) }) }},
	} {
		f := must(formula.Parse(c.text, "x"))
		ns := medians(perValue(func() { f.Eval(y, x) }), perValue(c.loop))
		fmt.Printf("| `%s` | %.2f | %.2f | %.2f |\n", c.text, ns[0], ns[1], ns[0]/ns[1])
	}
}

// each is inlined together with f, which leaves the loop that one would write.
func each(y, x []float64, f func(float64) float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] = f(v)
	}
}
