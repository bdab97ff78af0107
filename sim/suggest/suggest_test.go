package suggest

import "testing"

func TestHint(t *testing.T) {
	names := []string{"length", "spacing", "spacing2", "m", "exponential"}
	for typed, want := range map[string]string{
		"lenght": " (did you mean length?)", "SPACNG": " (did you mean spacing?)", "expo": " (did you mean exponential?)",
		"colour": "", "q": "", "": "",
	} {
		if got := Hint(typed, names); got != want {
			t.Errorf("Hint(%q) = %q, want %q", typed, got, want)
		}
	}
}
