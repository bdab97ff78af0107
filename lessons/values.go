package lessons

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mclab/lessons/scene"
	"mclab/sim/dist"
	"mclab/sim/formula"
	"mclab/sim/suggest"
)

var inf, nan = math.Inf(1), math.NaN()

// values reads a lesson's settings. It keeps the first refusal, so a lesson
// reads them all and then asks once whether it failed.
type values struct {
	setup *Setup
	err   error
}

func (v *values) failed() bool { return v.err != nil }

func (v *values) index(name string) int {
	return slices.IndexFunc(v.setup.Values, func(value Value) bool { return value.Name == name })
}

func (v *values) value(name string) *Value { return &v.setup.Values[v.index(name)] }
func (v *values) text(name string) string  { return v.value(name).Text }

// given reports whether the user or a preset set any of the named settings.
func (v *values) given(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return v.setup.given[name] != "" })
}

// derive replaces a default that the other settings have made stale.
func (v *values) derive(name, text string) {
	if !v.given(name) {
		v.value(name).Text = text
	}
}

// auto reports whether a setting is left for the lesson to work out.
func (v *values) auto(name string) bool { return strings.EqualFold(v.text(name), "auto") }

// unusedIf marks settings that have no effect under the condition.
func (v *values) unusedIf(condition bool, names ...string) {
	for _, name := range names {
		v.value(name).Unused = condition
	}
}

// check refuses a setting if err is not nil, and reports whether all is well so far.
func (v *values) check(name string, err error) bool {
	if err != nil && v.err == nil {
		v.err = &SettingError{name, v.text(name), err}
	}
	return v.err == nil
}

func (v *values) refuse(name, format string, args ...any) { v.check(name, fmt.Errorf(format, args...)) }

// number reads a number from lo to hi.
func (v *values) number(name string, lo, hi float64) float64 {
	x, err := formula.Number(v.text(name))
	switch {
	case !v.check(name, err), x >= lo && x <= hi:
	case lo > 0 && x <= 0:
		v.refuse(name, "it must be above 0 (from %s to %s)", scene.Number(lo), scene.Number(hi))
	default:
		v.refuse(name, "it must be from %s to %s", scene.Number(lo), scene.Number(hi))
	}
	return x
}

// whole reads a whole number from lo to hi.
func (v *values) whole(name string, lo, hi int) int {
	x, err := formula.Number(v.text(name))
	if v.check(name, err) && (x < float64(lo) || x > float64(hi) || x != math.Floor(x)) {
		v.refuse(name, "it must be a whole number from %d to %s", lo, scene.Count(int64(hi)))
	}
	return int(x)
}

// numbers reads numbers parted by commas. They may be infinite.
func (v *values) numbers(name string) []float64 {
	list, err := formula.Numbers(v.text(name))
	v.check(name, err)
	return list
}

// interval reads lo,hi. Either end may be infinite.
func (v *values) interval(name string) (lo, hi float64) {
	if ends := v.numbers(name); len(ends) == 2 && ends[0] < ends[1] {
		return ends[0], ends[1]
	}
	v.refuse(name, "write two numbers with the lower first, as in 0,1 or 2.5,inf")
	return 0, 1
}

// choice reads one of the setting's Stops.
func (v *values) choice(name string) string {
	allowed, text := v.setup.Lesson.Settings[v.index(name)].Stops, strings.ToLower(v.text(name))
	if !slices.Contains(allowed, text) {
		v.refuse(name, "it must be one of %s%s", strings.Join(allowed, ", "), suggest.Hint(text, allowed))
	}
	return text
}

func (v *values) formula(name string, variables ...string) *formula.Formula {
	f, err := formula.Parse(v.text(name), variables...)
	v.check(name, err)
	return f
}

// law reads a distribution on the whole line.
func (v *values) law(name string) *dist.Law {
	l, err := dist.Parse(v.text(name))
	v.check(name, err)
	return l
}

// supportSetting goes with a setting named target; values.target reads the two.
var supportSetting = Setting{
	Name: "support", Default: "auto", Follows: "target",
	Help:  "lo,hi bounds a typed density or truncates a named law; inf is allowed",
	Stops: stops("auto 0,1 0,3 -1,1 0,inf 1,inf 2.5,inf"),
}

func (v *values) target() *dist.Law {
	lo, hi := -inf, inf
	if !v.auto("support") {
		lo, hi = v.interval("support")
	}
	if v.failed() {
		return nil
	}
	l, err := dist.ParseWithin(v.text("target"), lo, hi)
	if syntax := (*formula.Error)(nil); err != nil && !errors.As(err, &syntax) && !v.given("target") {
		v.check("support", err)
	}
	if v.check("target", err) && v.auto("support") {
		v.value("support").Resolved = supportText(l)
	}
	return l
}

func supportText(l *dist.Law) string {
	if l.Atoms != nil {
		return "discrete"
	}
	return scene.Number(l.Lo) + ", " + scene.Number(l.Hi)
}
