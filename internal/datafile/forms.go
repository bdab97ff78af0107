package datafile

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	printedVector = regexp.MustCompile(`(?m)^(#+>?)?\s*\[1\] `)
	printedLine   = regexp.MustCompile(`^(#+>?)?\s*\[\d+\]`)
	listOpening   = regexp.MustCompile(`\A\s*([^\n\[(]*\n\s*){0,3}([\w.]+ *(=|<-|:) *)?(((np\.)?array|tensor|c)\(|\[)[\s\[(]*(np\.|-?\.?\d|nan|inf|NA|True|False)[^,\]]*([\s\]]|,[^\]])`)
	listTrimmings = regexp.MustCompile(`^(np\.\w+|array|tensor|c)$`)
	// What pandas prints under a series or a frame.
	footer = regexp.MustCompile(`^(Name: .*|Length: .*)?dtype: \w+$|^\[\d+ rows x \d+ columns\]$`)
)

// lines yields the lines that are not blank, trimmed of spaces but not of tabs, with their numbers.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		n := 0
		for line := range strings.Lines(text) {
			if n, line = n+1, strings.TrimFunc(line, isPadding); line != "" && !yield(n, line) {
				return
			}
		}
	}
}

func isPadding(r rune) bool { return r == ' ' || r == '\n' || r == '\u00a0' || r == '\ufeff' }

// printedCells returns the values in a line of R's printed vector, "[1] 0.12 0.53",
// and whether the vector starts there. Of each string it takes a number at its end.
func printedCells(line string) (cells []string, first bool) {
	index := printedLine.FindString(line)
	switch rest := line[len(index):]; {
	case index == "" && strings.Contains(line, "[ reached"):
		return []string{"..."}, false
	case index == "":
	case strings.Contains(rest, `"`):
		for _, text := range split(nil, strings.TrimSpace(rest), ' ') {
			last := text[strings.LastIndexAny(text, " =:")+1:]
			if _, kind := parse(last, false); kind == number || kind == missing {
				cells = append(cells, last)
			}
		}
	default:
		cells = strings.Fields(rest)
	}
	return cells, cells != nil && strings.HasSuffix(index, "[1]")
}

// printout reads one of the vectors that R has printed, or all. Many of one value
// each are a loop. It returns nil if none has a number.
func printout(text, which string) (*table, error) {
	var vectors, values, second int
	for n, line := range lines(text) {
		cells, first := printedCells(line)
		if values += len(cells); first {
			if vectors++; vectors == 2 {
				second = n
			}
		}
	}
	wanted, _ := strconv.Atoi(which)
	switch {
	case vectors == 0:
		return nil, nil
	case vectors > 1 && values > vectors && which != "all" && (wanted < 1 || wanted > vectors):
		return nil, fmt.Errorf("line %d: R has printed a second vector here, of %d in all. Print only the draws, or choose with --column 1, or pool them with --column all", second, vectors)
	}
	return &table{flows: true, records: func(yield func(record) bool) {
		vector := 0
		for n, line := range lines(text) {
			cells, first := printedCells(line)
			if first {
				vector++
			}
			if len(cells) > 0 && (wanted == 0 || vector == wanted || values == vectors) && !yield(record{n, cells}) {
				return
			}
		}
	}}, nil
}

// list reads a list or array as Python, NumPy or R's dput prints it. A list of lists is a table.
func list(text string) (*table, error) {
	opening := listOpening.FindStringSubmatchIndex(text[:min(len(text), 4096)])[8]
	body, first := text[opening:], 1+strings.Count(text[:opening], "\n")
	if end := strings.LastIndex(body, "]"); end >= 0 && !strings.HasPrefix(body, "c(") {
		body = body[:end+1] // without NumPy's dtype and shape
	}
	if strings.Count(body, "[") > strings.Count(body, "]") {
		return nil, fmt.Errorf("line %d: the list that opens here is never closed; was the file cut short?", first)
	}
	tabular := strings.Count(body, "[") > 1 || tupleRows.MatchString(body[:min(len(body), 100)])
	return &table{flows: !tabular, records: func(yield func(record) bool) {
		r, line, start, wrapped := record{}, first, 0, false
		for i, c := range body + "\n" {
			if !strings.ContainsRune("[](), \t\n", c) {
				continue
			}
			token := body[start:i]
			if start = i + 1; c == '(' {
				wrapped = strings.HasPrefix(token, "np.") // as in np.float64(0.12)
			}
			if token != "" && !(c == '(' && listTrimmings.MatchString(token)) {
				if r.cells = append(r.cells, strings.TrimSuffix(token, "L")); len(r.cells) == 1 {
					r.line = line
				}
			}
			if ends := !tabular || c == ']' || c == ')' && !wrapped || i == len(body) || isCut(token); ends && len(r.cells) > 0 {
				if !yield(r) {
					return
				}
				r.cells = r.cells[:0]
			}
			if wrapped = wrapped && c != ')'; c == '\n' {
				line++
			}
		}
	}}, nil
}

var tupleRows = regexp.MustCompile(`^\[\s*\(`)

// delimited reads a table, finding its separator from the lines past any title.
func delimited(text, decimal string) (*table, error) {
	var sample []string
	firstLine := 0
	for n, line := range lines(text) {
		if !isAside(line) {
			if sample = append(sample, line); len(sample) == 1 {
				firstLine = n
			} else if len(sample) == surveyed {
				break
			}
		}
	}
	separator, err := findSeparator(sample, decimal)
	if err != nil {
		return nil, fmt.Errorf("line %d on: %w", firstLine, err)
	}
	return &table{loose: separator == ' ', records: func(yield func(record) bool) {
		var cells []string
		for n, line := range lines(text) {
			if isAside(line) {
				continue
			}
			if cells = split(cells[:0], line, separator); slices.ContainsFunc(cells, func(c string) bool { return c != "" }) && !yield(record{n, cells}) {
				return
			}
		}
	}}, nil
}

// isAside reports a comment, a Markdown fence, Excel's note of the separator, or pandas' footer.
func isAside(line string) bool {
	switch line[0] {
	case '#':
		return !spreadsheetError.MatchString(line)
	case '`':
		return strings.HasPrefix(line, "```")
	case 's':
		return len(line) == 5 && strings.HasPrefix(line, "sep=")
	case 'N', 'L', 'd', '[':
		return footer.MatchString(line)
	}
	return false
}

// findSeparator returns a space for columns parted by blanks, or for one column.
func findSeparator(sample []string, decimal string) (byte, error) {
	if slices.ContainsFunc(sample, func(line string) bool { return strings.HasPrefix(line, "[1,] ") }) { // R's matrix
		return ' ', nil
	}
	body := sample[len(sample)/2:]
	for _, separator := range []byte("\t;|,") {
		parted := 0
		for _, line := range body {
			parted += min(len(split(nil, line, separator))-1, 1)
		}
		if separator != ',' && 2*parted > len(body) {
			return separator, nil
		} else if separator == ',' && parted > 0 {
			return commaRole(sample, decimal)
		}
	}
	return ' ', nil
}

var (
	commaNumber = regexp.MustCompile(`^([-−]?\d+(,\d+)?([eE][-+]?\d+)?%?|NA|NaN)$`)
	// No table of whole numbers has 0,05 or -0,5.
	surelyDecimal = regexp.MustCompile(`,0\d|^[-−]0,|,\d{7}`)
)

// commaRole tells the 0,12 of a decimal comma from the 0,12 of two columns.
func commaRole(sample []string, decimal string) (byte, error) {
	body := slices.DeleteFunc(slices.Clone(sample), func(line string) bool { return strings.IndexAny(line, "-−+0123456789") != 0 })
	sure, counts, thousands := false, len(body) > 2, true
	for i, line := range body {
		fields := strings.Fields(line)
		if i >= len(body)/2 && slices.ContainsFunc(fields, func(f string) bool { return !commaNumber.MatchString(f) }) {
			if !slices.ContainsFunc(body, func(l string) bool { return strings.Contains(l, ",") && !grouped[false].MatchString(l) }) && decimal != "comma" &&
				slices.ContainsFunc(body, func(l string) bool { return !strings.Contains(l, ",") }) {
				return ' ', nil // one column, with commas between thousands
			}
			return ',', nil
		}
		whole, _, parted := strings.Cut(line, ",")
		sure = sure || !parted || len(fields) > 1 || surelyDecimal.MatchString(line)
		counts = counts && (whole == fmt.Sprint(i) || whole == fmt.Sprint(i+1))
		thousands = thousands && (!parted || grouped[false].MatchString(line))
	}
	header := ""
	if at := slices.Index(sample, firstOf(body)); at > 0 {
		header = sample[at-1]
	}
	switch {
	case len(body) == 0, decimal == "point" && !thousands, decimal == "" && !sure && (counts || len(split(nil, header, ',')) == 2):
		return ',', nil
	case decimal != "", sure, header != "":
		return ' ', nil
	}
	return 0, fmt.Errorf("%.40q may be one number or two; say --decimal comma for one, or --decimal point for two", body[0])
}

func firstOf(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return lines[0]
}

// split appends a line's cells. A separator inside double quotes is text, and a run of blanks is one.
func split(cells []string, line string, separator byte) []string {
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		for i < len(line) && line[i] > '"' && line[i] != separator {
			i++
		}
		switch {
		case i < len(line) && line[i] == '"':
			quoted = !quoted
		case i == len(line), !quoted && (line[i] == separator || separator == ' ' && line[i] == '\t'):
			if cell := strings.TrimSpace(line[start:i]); cell != "" || separator != ' ' {
				if last := len(cell) - 1; last > 0 && (cell[0] == '"' || cell[0] == '\'') && cell[last] == cell[0] {
					cell = strings.TrimSpace(cell[1:last])
				}
				cells = append(cells, cell)
			}
			start = i + 1
		}
	}
	return cells
}
