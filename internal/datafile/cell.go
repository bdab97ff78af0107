package datafile

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// A kind is what a cell holds.
type kind int

const (
	empty kind = iota
	number
	missing
	words
)

var (
	// The thousands of a number may be parted by spaces, apostrophes, or the mark that is not decimal.
	grouped = map[bool]*regexp.Regexp{
		false: regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`),
		true:  regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+(,\d*)?$`),
	}
	spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])`)
	spellings        = strings.NewReplacer("−", "-", "–", "-", "D", "e", "d", "e")
	named            = map[string]float64{"true": 1, "false": 0, "na": nan, "<na>": nan, "n/a": nan, "none": nan, "null": nan, "-nan": nan, "missing": nan}
	nan              = math.NaN()
)

// parse reads a cell whose decimal mark is a comma or a point.
func parse(cell string, comma bool) (float64, kind) {
	if cell == "" {
		return 0, empty
	}
	plain := cell
	if comma {
		if plain = strings.Replace(cell, ",", ".", 1); strings.Contains(cell, ".") {
			plain = ""
		}
	}
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil {
		var ok bool
		if x, ok = parseUnusual(cell, comma); !ok {
			return 0, words
		}
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, missing
	}
	return x, number
}

func parseUnusual(cell string, comma bool) (float64, bool) {
	if x, ok := named[strings.ToLower(cell)]; ok {
		return x, true
	} else if spreadsheetError.MatchString(cell) {
		return nan, true
	}
	cell, percent := strings.CutSuffix(spellings.Replace(width.Narrow.String(cell)), "%")
	mark := '.'
	if comma {
		mark = ','
	}
	if cell = strings.TrimSpace(cell); grouped[comma].MatchString(cell) {
		cell = strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' || r == '-' || r == mark {
				return r
			}
			return -1
		}, cell)
	} else if comma && strings.Contains(cell, ".") {
		return 0, false
	}
	if cell = strings.Replace(cell, string(mark), ".", 1); percent {
		cell += "e-2"
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil || math.IsInf(x, 0)
}

func isCut(cell string) bool {
	return cell == "..." || cell == ".." || cell == "…" || cell == "⋮"
}
