// Package datafile reads samples as people save and print them: tables with any
// usual separator and decimal mark, R's printouts, and Python's lists. Where a
// file could mean two things, the error names the flag that settles it.
package datafile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"mclab/internal/files"
	"mclab/lessons/scene"
)

// The limits of a file.
const (
	MaxBytes  = 1 << 30
	maxValues = 20_000_000
)

// Options settle what a file leaves open. The zero value settles nothing.
type Options struct {
	Column      string // a name, a number from 1, several parted by commas for chains, or "all"
	Chains      bool   // every column is wanted, each apart
	Decimal     string // "point" or "comma"
	SkipMissing bool   // pass over NA, and the gap in a printout that was cut
}

// AddFlags has flags set the options, all but Chains.
func (o *Options) AddFlags(flags *pflag.FlagSet) {
	flags.StringVar(&o.Column, "column", "", "the column of values, by name or number; all pools them")
	flags.StringVar(&o.Decimal, "decimal", "", "the decimal mark, where the file leaves it open: point or comma")
	flags.BoolVar(&o.SkipMissing, "skip-missing", false, "leave out NA, and the gap in a printout that was cut")
}

// A Sample is the numbers in a file.
type Sample struct {
	Columns [][]float64 // one, unless Options.Chains
	Skipped int         // missing values and gaps
}

// ReadFile finds the sample in a file.
func ReadFile(path string, o Options) (*Sample, error) {
	text, err := files.ReadText(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Read(path, text, o)
}

// Read finds the sample in text as files.Text returns it. Errors begin with the name.
func Read(name, text string, o Options) (*Sample, error) {
	s, err := read(text, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}

func read(text string, o Options) (*Sample, error) {
	if o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma" {
		return nil, fmt.Errorf("--decimal %.40q: it must be point or comma", o.Decimal)
	}
	if strings.Count(text, "\n") > maxValues+surveyed {
		return nil, errTooMany
	}
	var t *table
	var err error
	head := text[:min(len(text), 4096)]
	if printedVector.MatchString(head) {
		t, err = printout(text, o.Column)
	}
	switch {
	case t != nil || err != nil:
		o.Column = "" // that has chosen the vector
	case listOpening.MatchString(head) && !strings.Contains(head, "[1,] ") && !printedVector.MatchString(head): // R's brackets open no list
		t, err = list(text)
	default:
		t, err = delimited(text, o.Decimal)
	}
	if err != nil {
		return nil, err
	}
	return t.read(o)
}

// A record is a row of cells, and the line that it starts on. Its cells last until the next is yielded.
type record struct {
	line  int
	cells []string
}

func (t *table) read(o Options) (*Sample, error) {
	if err := t.survey(o.Decimal); err != nil {
		return nil, err
	}
	wanted, pooled, err := t.choose(o)
	if err != nil {
		return nil, err
	}
	s, row, count := &Sample{Columns: make([][]float64, len(wanted))}, []float64{}, 0
	if pooled {
		s.Columns = s.Columns[:1]
	}
	skip := t.preamble
	for r := range t.records {
		if skip--; skip >= 0 {
			continue
		}
		var skipped int
		if row, skipped, err = t.values(row[:0], r, wanted, pooled, o.SkipMissing); err != nil {
			return nil, fmt.Errorf("line %d%w", r.line, err)
		}
		if s.Skipped += skipped; skipped > 0 && !pooled {
			continue
		}
		for i, x := range row {
			column := &s.Columns[min(i, len(s.Columns)-1)]
			*column = append(*column, x)
		}
		if count += len(row); count > maxValues {
			return nil, errTooMany
		}
	}
	if len(s.Columns[0]) == 0 {
		return nil, errNoNumbers
	}
	if len(s.Columns) > len(s.Columns[0]) {
		return nil, fmt.Errorf("it has %d columns of %d rows; each chain must be a column", len(s.Columns), len(s.Columns[0]))
	}
	return s, nil
}

var summaryLabels = strings.Fields("total sum mean average sd")

var (
	errNoNumbers = errors.New("there are no numbers in it")
	errTooMany   = fmt.Errorf("it has more than the limit of %s values or lines", scene.Count(maxValues))
)

// values appends the numbers in a record's wanted cells to row. Its errors read on from "line N".
func (t *table) values(row []float64, r record, wanted []int, pooled, skipMissing bool) (_ []float64, skipped int, _ error) {
	width := len(t.columns)
	if t.flows {
		width = len(r.cells)
	}
	if len(r.cells) > width && strings.Join(r.cells[width:], "") != "" && !isCut(r.cells[0]) {
		return nil, 0, fmt.Errorf(" has %d cells, and the lines before it %d: %.40q", len(r.cells), width, strings.Join(r.cells, " "))
	}
	if len(r.cells) > 1 && r.cells[0] > "9" && slices.Contains(summaryLabels, strings.ToLower(r.cells[0])) {
		return nil, 0, fmt.Errorf(": the row %q is a summary, and no draw; take it out", r.cells[0])
	}
	count := len(wanted)
	if t.flows {
		count = width
	}
	for k := range count {
		i, cell := k, ""
		if !t.flows {
			i = wanted[k]
		}
		if i < len(r.cells) {
			cell = r.cells[i]
		}
		x, kind := parse(cell, t.comma)
		switch {
		case kind == number:
			row = append(row, x)
		case kind == empty && pooled:
		case isCut(cell) || isCut(r.cells[0]):
			if skipped++; !skipMissing {
				return nil, 0, errors.New(": the printout was cut short here. Save the whole sample (write.csv in R, savetxt in NumPy), or use the rest with --skip-missing")
			}
		case kind == words:
			return nil, 0, fmt.Errorf("%s: %.40q is not a number%s", t.place(i), cell, t.markAdvice(cell))
		default:
			if skipped++; !skipMissing {
				return nil, 0, fmt.Errorf("%s: the value %q is missing or infinite; mend the sampler, or leave such values out with --skip-missing", t.place(i), cell)
			}
		}
	}
	return row, skipped, nil
}

func (t *table) place(column int) string {
	if t.flows || len(t.columns) == 1 {
		return ""
	}
	return ", column " + t.label(column)
}

func (t *table) markAdvice(cell string) string {
	if _, kind := parse(cell, !t.comma); kind != number {
		return ""
	}
	return " with the decimal mark of the lines before it; choose one with --decimal point or --decimal comma"
}
