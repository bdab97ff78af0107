package formula

import (
	"maps"
	"math"
	"slices"
	"strings"

	"mclab/sim/suggest"
)

// maxNodes bounds the work of one evaluation. Only chained comparisons,
// ifelse and dnorm, which use an operand twice, can reach it within maxLength.
const maxNodes = 5000

var constants = map[string]float64{"pi": math.Pi, "e": math.E, "inf": math.Inf(1)}

// scope holds the variables that a formula may use.
type scope struct {
	names []string
	index []int // of the variable that each name stands for
}

func newScope(variables []string) scope {
	var s scope
	for i, names := range variables {
		for name := range strings.SplitSeq(names, "|") {
			s.names, s.index = append(s.names, name), append(s.index, i)
		}
	}
	return s
}

func (s scope) compile(e *Expr) (*node, error) {
	args := make([]*node, len(e.Args))
	for i, arg := range e.Args {
		var err error
		if args[i], err = s.compile(arg); err != nil {
			return nil, err
		}
	}
	switch e.Op {
	case "number":
		return constant(e.Value), nil
	case "name":
		return s.lookUp(e)
	case "call":
		return call(e, args)
	case "neg":
		return linear(args[0], -1, 0), nil
	case "!":
		return binary(equalOp, args[0], constant(0)), nil
	case "compare":
		all := operator(e.relations[0], args[0], args[1])
		for i, relation := range e.relations[1:] {
			all = binary(andOp, all, operator(relation, args[i+1], args[i+2]))
		}
		if all.size > maxNodes {
			return nil, e.Errorf("the comparisons are nested too deeply; join them with &")
		}
		return all, nil
	}
	return operator(e.Op, args[0], args[1]), nil
}

func (s scope) lookUp(e *Expr) (*node, error) {
	if i := slices.Index(s.names, e.Name); i >= 0 {
		return &node{kind: variableNode, index: s.index[i], size: 1}, nil
	}
	if value, ok := constants[e.Name]; ok {
		return constant(value), nil
	}
	if slices.Contains(functionNames(), e.Name) {
		return nil, e.Errorf("%s needs brackets, as in %[1]s(2)", e.Name)
	}
	if len(s.names) == 0 {
		return nil, e.Errorf("%.30s is not a number; write one such as 2, 1e-3 or pi/4", e.Name)
	}
	hint := suggest.Hint(e.Name, slices.Concat(slices.Sorted(maps.Keys(constants)), functionNames()))
	for _, name := range s.names {
		if rest, ok := strings.CutPrefix(e.Name, name); ok && len(rest) == 1 {
			hint = " (did you mean " + name + "*" + rest + "?)"
			if rest[0] <= '9' {
				hint = " (did you mean " + name + "^" + rest + "?)"
			}
		}
	}
	return nil, e.Errorf("%.30s is unknown%s; the formula may use %s", e.Name, hint, strings.Join(s.names[:min(len(s.names), 9)], ", "))
}

func operator(symbol string, x, y *node) *node {
	switch symbol {
	case "+":
		return add(x, y)
	case "-":
		return subtract(x, y)
	case "*":
		return multiply(x, y)
	case "/":
		return divide(x, y)
	case "^":
		return power(x, y)
	case ">":
		return binary(lessOp, y, x)
	case ">=":
		return binary(atMostOp, y, x)
	}
	return binary(map[string]*binaryOp{"<": lessOp, "<=": atMostOp, "==": equalOp, "!=": unequalOp, "&": andOp, "|": orOp}[symbol], x, y)
}

func functionNames() []string {
	return append(slices.Sorted(maps.Keys(unaryOps)), "min", "max", "pow", "choose", "ifelse", "dnorm", "pnorm", "qnorm")
}

func call(e *Expr, args []*node) (*node, error) {
	if op, ok := unaryOps[e.Name]; ok {
		if len(args) != 1 {
			return nil, e.Errorf("%s takes one argument, not %d", e.Name, len(args))
		}
		return unary(op, args[0]), nil
	}
	switch e.Name {
	case "pow":
		if len(args) != 2 {
			return nil, e.Errorf("pow takes two arguments, as in pow(2,3)")
		}
		return power(args[0], args[1]), nil
	case "choose":
		if len(args) != 2 {
			return nil, e.Errorf("choose takes two arguments, as in choose(6,2)")
		}
		return binary(chooseOp, args[0], args[1]), nil
	case "ifelse":
		if len(args) != 3 || args[0].size > maxNodes/2 {
			return nil, e.Errorf("ifelse takes a condition and two values, as in ifelse(x<0,1,2)")
		}
		return add(multiply(binary(unequalOp, args[0], constant(0)), args[1]), multiply(binary(equalOp, args[0], constant(0)), args[2])), nil
	case "min", "max":
		if len(args) < 2 {
			return nil, e.Errorf("%s takes two or more arguments", e.Name)
		}
		result := args[0]
		for _, arg := range args[1:] {
			result = binary(map[string]*binaryOp{"min": minOp, "max": maxOp}[e.Name], result, arg)
		}
		return result, nil
	case "dnorm", "pnorm", "qnorm":
		return normalFunction(e, args)
	}
	return nil, e.Errorf("%.30s is not a function%s", e.Name, suggest.Hint(e.Name, functionNames()))
}

// normalFunction builds R's dnorm, pnorm or qnorm, whose mean and sd are optional.
func normalFunction(e *Expr, args []*node) (*node, error) {
	if len(args) < 1 || len(args) > 3 {
		return nil, e.Errorf("write %s(x) or %[1]s(x,mu,sd)", e.Name)
	}
	args = append(args, []*node{constant(0), constant(1)}[len(args)-1:]...)
	x, mu, sd := args[0], args[1], unary(positiveOp, args[2])
	z := divide(subtract(x, mu), sd)
	switch e.Name {
	case "qnorm":
		return add(multiply(unary(qnormOp, x), sd), mu), nil
	case "pnorm":
		return unary(pnormOp, z), nil
	}
	density := divide(unary(expOp, linear(unary(squareOp, z), -0.5, -0.5*math.Log(2*math.Pi))), sd)
	if density.size > maxNodes {
		return nil, e.Errorf("dnorm is nested too deeply")
	}
	return density, nil
}
