package datafile

import (
	"fmt"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mclab/sim/suggest"
)

// surveyed is how many records the shape of a file is judged from.
const surveyed = 400

// A table is records, and what a survey of the first has found.
type table struct {
	records iter.Seq[record]
	flows   bool // the values run on from record to record, and have no columns
	loose   bool // blanks part the cells, so a title or a name may be several

	comma    bool // is the decimal mark
	preamble int  // how many records come before the numbers
	columns  []column
}

type column struct {
	name           string
	numeric, index bool
	fractions      bool // some of its numbers are not whole
}

func (t *table) survey(decimal string) error {
	var sample []record
	for r := range t.records {
		if sample = append(sample, record{r.line, slices.Clone(r.cells)}); len(sample) == surveyed {
			break
		}
	}
	if len(sample) == 0 {
		return errNoNumbers
	}
	if err := t.findMark(sample, decimal); err != nil {
		return err
	}
	if t.flows {
		t.columns = []column{{numeric: true}}
		return nil
	}
	t.findColumns(sample[len(sample)/2:])
	if t.preamble = slices.IndexFunc(sample, t.isData); t.preamble < 0 {
		return errNoNumbers
	}
	if t.isCountingHeader(sample[t.preamble:]) {
		t.preamble++
	}
	body := sample[t.preamble:]
	if t.preamble > 0 {
		if err := t.name(sample[t.preamble-1], t.preamble > 1); err != nil {
			return err
		}
	}
	for i := range t.columns {
		t.columns[i].index = t.columns[i].index || len(t.columns) > 1 && countsUp(body, i)
	}
	// One long line is a sample, and so is text that R has wrapped, whose last line is short.
	ragged := t.loose && t.preamble == 0 && len(body[len(body)-1].cells) < len(body[0].cells)
	if t.flows = (len(body) == 1 && t.preamble == 0 || ragged) && !slices.ContainsFunc(t.columns, func(c column) bool { return c.index }); t.flows {
		t.columns = []column{{numeric: true}}
	}
	return nil
}

// findMark settles the decimal mark by the cells that are numbers with one mark only.
func (t *table) findMark(sample []record, decimal string) error {
	votes, doubtful := 0, record{}
	for _, r := range sample {
		for _, cell := range r.cells[:min(len(r.cells), surveyed)] {
			_, withComma := parse(cell, true)
			switch _, withPoint := parse(cell, false); {
			case withComma == number && withPoint != number:
				votes++
			case withPoint == number && withComma != number:
				votes--
			case withComma == number && strings.Contains(cell, ",") && doubtful.line == 0:
				doubtful = record{r.line, []string{cell}}
			}
		}
	}
	if t.comma = decimal == "comma" || decimal == "" && votes > 0; decimal == "" && votes == 0 && doubtful.line > 0 {
		return fmt.Errorf("line %d: the comma in %q may mark decimals or thousands; say --decimal comma or --decimal point", doubtful.line, doubtful.cells[0])
	}
	return nil
}

// findColumns takes the usual width of the records, and marks the columns that mostly hold numbers.
func (t *table) findColumns(body []record) {
	widths := make([]int, len(body))
	for i, r := range body {
		widths[i] = len(r.cells)
	}
	slices.Sort(widths)
	t.columns = make([]column, widths[len(widths)/2])
	for i := range t.columns {
		var kinds [words + 1]int
		for _, r := range body {
			if i < len(r.cells) {
				x, kind := parse(r.cells[i], t.comma)
				kinds[kind]++
				t.columns[i].fractions = t.columns[i].fractions || x != math.Floor(x)
			}
		}
		t.columns[i].numeric = kinds[number]+kinds[missing] >= max(kinds[words], 1)
	}
}

func (t *table) isData(r record) (data bool) {
	for i, cell := range r.cells {
		_, kind := parse(cell, t.comma)
		if numeric := i >= len(t.columns) || t.columns[i].numeric; numeric && kind == words {
			return false
		} else if numeric && kind != empty {
			data = true
		}
	}
	return data
}

// isCountingHeader finds the header that pandas gives unnamed columns: 0, 1, ….
func (t *table) isCountingHeader(body []record) bool {
	cells := body[0].cells
	overIndex := len(body) > 1 && (cells[0] == "" && body[1].cells[0] != "" || t.loose && len(cells) == len(t.columns)-1)
	if cells[0] == "" {
		cells = cells[1:]
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	whole := func(r record) bool { return !strings.ContainsAny(r.cells[len(r.cells)-1], ".,eE") }
	return overIndex || t.preamble == 0 && len(body) > 2 && !slices.ContainsFunc(body[1:], whole)
}

var (
	indexName     = regexp.MustCompile(`^(|Unnamed: 0|\.\.\.1)$`)
	endsInDecimal = regexp.MustCompile(`(^|\s)-?\d+[.,]\d{3,}$`)
	damagedNumber = regexp.MustCompile(`^[-+]?\d*[.,]\d+\S*$`)
)

// name takes the columns' names from the record above the numbers, if it is a header and not a title.
// A line that holds a number and has another above it is more likely the first row, damaged.
func (t *table) name(header record, underAnother bool) error {
	names := header.cells
	for i, name := range names {
		if damagedNumber.MatchString(name) && i < len(t.columns) && t.columns[i].numeric || underAnother && endsInDecimal.MatchString(name) {
			return fmt.Errorf("line %d: %.40q is neither a number nor, it seems, a column's name", header.line, strings.Join(names, " "))
		}
	}
	if len(names) == len(t.columns)-1 && (t.loose || len(names) > 1) { // R leaves out the name of the row names
		names = slices.Insert(slices.Clone(names), 0, "")
	}
	if len(names) == len(t.columns) {
		for i, name := range names {
			t.columns[i].name = name
		}
		t.columns[0].index = len(names) > 1 && indexName.MatchString(names[0])
	}
	return nil
}

// countsUp reports whether a column numbers the rows.
func countsUp(body []record, i int) bool {
	first := 0
	for j, r := range body {
		if isCut(r.cells[0]) || slices.Contains(summaryLabels, strings.ToLower(r.cells[0])) {
			return j > 2
		} else if i >= len(r.cells) {
			return false
		}
		n, err := strconv.Atoi(r.cells[i])
		if j == 0 {
			first = n
		}
		if err != nil || n != first+j {
			return false
		}
	}
	return len(body) > 2
}

func (t *table) label(i int) string {
	if name := t.columns[i].name; name != "" {
		return fmt.Sprintf("%d (%.30s)", i+1, name)
	}
	return strconv.Itoa(i + 1)
}

// choose returns the wanted columns, and whether they are pooled into one sample.
func (t *table) choose(o Options) (wanted []int, pooled bool, err error) {
	var labels, names []string
	for i, c := range t.columns {
		if c.numeric && !c.index {
			if wanted, names = append(wanted, i), append(names, c.name); len(labels) < 8 {
				labels = append(labels, t.label(i))
			}
		}
	}
	offered := strings.Join(labels, ", ")
	if len(wanted) > len(labels) {
		offered += " and more"
	}
	switch {
	case len(wanted) == 0:
		return nil, false, errNoNumbers
	case o.Column == "" && len(wanted) > 1 && !o.Chains:
		return nil, false, fmt.Errorf("it has %d columns of numbers: %s. Choose one with --column, pool them with --column all, or use --chains if each is a Markov chain", len(wanted), offered)
	case o.Column == "" && slices.ContainsFunc(wanted, func(i int) bool { return t.columns[i].fractions != t.columns[wanted[0]].fractions }):
		return nil, false, fmt.Errorf("of its columns, %s, some have only whole numbers, and may be counters. Name the chains with --column, parted by commas", offered)
	case o.Column == "":
		return wanted, t.flows, nil
	case o.Column == "all" && !slices.Contains(names, "all"):
		return wanted, true, nil
	}
	asked := []string{o.Column}
	if o.Chains {
		asked = strings.Split(o.Column, ",")
	}
	wanted = nil
	for _, name := range asked {
		i := slices.IndexFunc(t.columns, func(c column) bool { return strings.EqualFold(c.name, strings.TrimSpace(name)) })
		if n, err := strconv.Atoi(strings.TrimSpace(name)); i < 0 && err == nil && n <= len(t.columns) {
			i = n - 1
		}
		if i < 0 || !t.columns[i].numeric || t.columns[i].index && t.columns[i].name == "" {
			return nil, false, fmt.Errorf("--column %.40q is no column of values%s; there are: %s", name, suggest.Hint(name, names), offered)
		}
		wanted = append(wanted, i)
	}
	return wanted, t.flows, nil
}
