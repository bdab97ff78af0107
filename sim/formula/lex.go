package formula

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault in typed text, with the place where it was found.
type Error struct {
	Column int // counted in characters, from 1
	Text   string
}

func (e *Error) Error() string { return fmt.Sprintf("at column %d, %s", e.Column, e.Text) }

func errorAt(column int, format string, args ...any) *Error {
	return &Error{column, fmt.Sprintf(format, args...)}
}

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string
	value  float64
	column int
}

var (
	numberPattern = regexp.MustCompile(`^(\d+(_\d+)*\.?\d*|\.\d+)([eE][-+−]?\d+)?`)
	namePattern   = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9_]*`)
	powerPattern  = regexp.MustCompile(`^⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	plainDigits   = strings.NewReplacer("⁻", "-", "−", "-", "_", "", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// spellings maps what may be typed or pasted to what it means, longest first.
var spellings = [][2]string{
	{"**", "^"}, {"&&", "&"}, {"||", "|"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"<", "<"}, {">", ">"}, {"&", "&"}, {"|", "|"},
	{"!", "!"}, {"(", "("}, {")", ")"}, {",", ","},
	{"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"÷", "/"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
	{"π", "pi"}, {"∞", "inf"}, {"√", "sqrt"},
}

var mends = map[rune]string{
	'[': "use round brackets", ']': "use round brackets", '{': "use round brackets", '}': "use round brackets",
	'=': "write == to compare, and give arguments by position", '%': "write 5% as 0.05", ';': "part values with commas",
	'.': "write exp(x), with no prefix such as np.",
}

func lex(text string) ([]token, error) {
	if n := utf8.RuneCountInString(text); n > maxLength {
		return nil, errorAt(maxLength+1, "the text has %d characters; the limit is %d", n, maxLength)
	}
	var tokens []token
	column := 1
	for text != "" {
		found, length, err := next(text, column)
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, found...)
		column += utf8.RuneCountInString(text[:length])
		text = text[length:]
	}
	return append(tokens, token{column: column}), nil
}

// next reads the start of text, and returns its tokens and its length in bytes.
func next(text string, column int) ([]token, int, error) {
	first, size := utf8.DecodeRuneInString(text)
	if unicode.IsSpace(first) {
		return nil, size, nil
	}
	if s := namePattern.FindString(text); s != "" {
		return []token{{nameToken, strings.ToLower(s), 0, column}}, len(s), nil
	}
	var tokens []token
	s := numberPattern.FindString(text)
	if s == "" {
		s, tokens = powerPattern.FindString(text), []token{{symbolToken, "^", 0, column}}
	}
	if s != "" {
		value, err := strconv.ParseFloat(plainDigits.Replace(s), 64)
		if err != nil {
			return nil, 0, errorAt(column, "%.20s is too large; the largest number is about 1e308", s)
		}
		return append(tokens, token{numberToken, s, value, column}), len(s), nil
	}
	for _, spelling := range spellings {
		if strings.HasPrefix(text, spelling[0]) {
			kind := symbolToken
			if namePattern.MatchString(spelling[1]) {
				kind = nameToken
			}
			return []token{{kind, spelling[1], 0, column}}, len(spelling[0]), nil
		}
	}
	mend, known := mends[first]
	if !known {
		mend = "remove it"
	}
	return nil, 0, errorAt(column, "%q has no meaning here; %s", first, mend)
}
