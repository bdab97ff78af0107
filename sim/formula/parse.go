package formula

import "slices"

const (
	maxLength = 2000 // characters
	maxDepth  = 100  // levels of nesting
)

// An Expr is typed text as a tree, before its names are looked up. Package
// dist reads distributions from it.
type Expr struct {
	Op     string  // an operator, "number", "name", "call", "neg" or "compare"
	Name   string  // of a name or call
	Value  float64 // of a number
	Args   []*Expr
	Column int

	relations []string // of "compare": one between each two Args
}

// Errorf returns an Error at e's place in the text.
func (e *Expr) Errorf(format string, args ...any) error { return errorAt(e.Column, format, args...) }

// ParseExpr reads one expression. A variable before a bracket is a factor, as
// in x(1-x); any other name there is called.
func ParseExpr(text string, variables ...string) (*Expr, error) {
	list, err := parseList(text, variables)
	if err != nil {
		return nil, err
	}
	if len(list) > 1 {
		return nil, list[1].Errorf("a second value follows a comma; give one value, with a point for decimals")
	}
	return list[0], nil
}

func parseList(text string, variables []string) ([]*Expr, error) {
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	p := parser{tokens: tokens, variables: variables}
	list := p.list()
	if t := p.peek(); t.kind != endToken {
		p.unexpected(t)
	}
	if p.err != nil {
		return nil, p.err
	}
	return list, nil
}

// parser descends through the levels of precedence. After its first error it
// sees only the end of the text, so that every level unwinds.
type parser struct {
	tokens    []token
	variables []string
	depth     int
	err       *Error
}

func (p *parser) peek() token {
	if p.err != nil {
		return token{}
	}
	return p.tokens[0]
}

func (p *parser) fail(column int, format string, args ...any) *Expr {
	if p.err == nil {
		p.err = errorAt(column, format, args...)
	}
	return &Expr{}
}

// accept takes the next token if it is one of symbols.
func (p *parser) accept(symbols ...string) (token, bool) {
	t := p.peek()
	if t.kind != symbolToken || !slices.Contains(symbols, t.text) {
		return t, false
	}
	p.tokens = p.tokens[1:]
	return t, true
}

func (p *parser) unexpected(t token) *Expr {
	switch {
	case t.kind == endToken:
		return p.fail(t.column, "the text ends where a number, a name or ( should come")
	case t.kind == numberToken:
		return p.fail(t.column, "%s follows another value; put an operator such as * between them", t.text)
	case t.text == ")":
		return p.fail(t.column, "this ) closes nothing, or a value is missing before it")
	case t.text == "|":
		return p.fail(t.column, "| means or; write abs(x) for an absolute value")
	case t.text == "!":
		return p.fail(t.column, "! means not; write exp(lgamma(x+1)) for a factorial")
	}
	return p.fail(t.column, "%s is out of place; remove it or put a value before it", t.text)
}

func (p *parser) nested(level func() *Expr) *Expr {
	if p.depth++; p.depth > maxDepth {
		return p.fail(p.peek().column, "the formula is nested more than %d levels deep", maxDepth)
	}
	defer func() { p.depth-- }()
	return level()
}

func (p *parser) list() []*Expr {
	list := []*Expr{p.or()}
	for _, more := p.accept(","); more; _, more = p.accept(",") {
		list = append(list, p.or())
	}
	return list
}

func (p *parser) leftToRight(operand func() *Expr, symbols ...string) *Expr {
	e := operand()
	for t, more := p.accept(symbols...); more; t, more = p.accept(symbols...) {
		e = &Expr{Op: t.text, Args: []*Expr{e, operand()}, Column: t.column}
	}
	return e
}

func (p *parser) or() *Expr  { return p.leftToRight(p.and, "|") }
func (p *parser) and() *Expr { return p.leftToRight(p.not, "&") }
func (p *parser) sum() *Expr { return p.leftToRight(p.product, "+", "-") }

func (p *parser) not() *Expr {
	if t, ok := p.accept("!"); ok {
		return &Expr{Op: "!", Args: []*Expr{p.nested(p.not)}, Column: t.column}
	}
	first := p.sum()
	chain := &Expr{Op: "compare", Args: []*Expr{first}, Column: first.Column}
	for {
		t, ok := p.accept("<", "<=", ">", ">=", "==", "!=")
		if !ok {
			break
		}
		chain.relations, chain.Args = append(chain.relations, t.text), append(chain.Args, p.sum())
	}
	if chain.relations == nil {
		return first
	}
	return chain
}

func (p *parser) product() *Expr {
	e := p.signed()
	for {
		t, written := p.accept("*", "/")
		if !written {
			if t.kind != nameToken && t.text != "(" {
				return e
			}
			t.text = "*" // as in 2x and 2(x+1)
		}
		e = &Expr{Op: t.text, Args: []*Expr{e, p.signed()}, Column: t.column}
	}
}

func (p *parser) signed() *Expr {
	if t, ok := p.accept("-", "+"); ok {
		e := p.nested(p.signed)
		if t.text == "+" {
			return e
		}
		return &Expr{Op: "neg", Args: []*Expr{e}, Column: t.column}
	}
	base := p.atom()
	if t, ok := p.accept("^"); ok {
		return &Expr{Op: "^", Args: []*Expr{base, p.nested(p.signed)}, Column: t.column}
	}
	return base
}

func (p *parser) atom() *Expr {
	t := p.peek()
	switch {
	case t.kind == numberToken:
		p.tokens = p.tokens[1:]
		return &Expr{Op: "number", Value: t.value, Column: t.column}
	case t.kind == nameToken:
		p.tokens = p.tokens[1:]
		_, constant := constants[t.text]
		if constant || slices.Contains(p.variables, t.text) || p.peek().text != "(" {
			return &Expr{Op: "name", Name: t.text, Column: t.column}
		}
		return &Expr{Op: "call", Name: t.text, Args: p.bracket(), Column: t.column}
	case t.text == "(":
		inside := p.bracket()
		if len(inside) != 1 {
			return p.fail(t.column, "this bracket must hold one value; use a point for decimals")
		}
		return inside[0]
	}
	return p.unexpected(t)
}

func (p *parser) bracket() (inside []*Expr) {
	open, _ := p.accept("(")
	if _, empty := p.accept(")"); empty {
		return nil
	}
	p.nested(func() *Expr { inside = p.list(); return nil })
	if t, closed := p.accept(")"); !closed && t.kind == endToken {
		p.fail(open.column, "this ( is never closed; add a )")
	} else if !closed {
		p.unexpected(t)
	}
	return inside
}
