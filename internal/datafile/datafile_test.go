package datafile

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

const clean = "[[0.12 -0.53 1.5 2.25]]"

// Each case gives the columns that are read, or words of the error.
var cases = []struct {
	name, text string
	options    Options
	want       string
}{
	{"a number a line", "0.12\n-0.53\n1.5\n2.25", Options{}, clean},
	{"blank lines, comments and padding", "# mine\n\n 0.12 \n\n-5.3e-1\n+1.5\n2.25\n\n", Options{}, clean},
	{"one line", "0.12 -0.53 1.5 2.25\n", Options{}, clean},
	{"one line with commas", "0.12, -0.53, 1.5, 2.25\n", Options{}, clean},
	{"wrapped by R's write", "0.12 -0.53 1.5\n2.25\n", Options{}, clean},
	{"write.csv", "\"\",\"x\"\n\"1\",0.12\n\"2\",-0.53\n\"3\",1.5\n\"4\",2.25\n", Options{}, clean},
	{"write.csv of a subset", "\"\",\"x\"\n\"7\",0.12\n\"2\",-0.53\n\"30\",1.5\n\"4\",2.25\n", Options{}, clean},
	{"write.csv2", "\"\";\"x\"\n\"1\";0,12\n\"2\";-0,53\n\"3\";1,5\n\"4\";2,25\n", Options{}, clean},
	{"write.table", "\"x\"\n\"1\" 0.12\n\"2\" -0.53\n\"3\" 1.5\n\"4\" 2.25\n", Options{}, clean},
	{"R's print", "> x\n[1]  0.12 -0.53\n[3]  1.50  2.25\n> \n", Options{}, clean},
	{"R's print in a loop, with a title", "[1] \"draws\"\n[1] 0.12\n[1] -0.53\n[1] 1.5\n[1] 2.25\n", Options{}, clean},
	{"R's matrix", "      [,1]\n[1,]  0.12\n[2,] -0.53\n[3,]  1.50\n[4,]  2.25\n", Options{}, clean},
	{"R's dput", "c(0.12, -0.53,\n1.5, 2.25)\n", Options{}, clean},
	{"pandas", ",0\n0,0.12\n1,-0.53\n2,1.5\n3,2.25\n", Options{}, clean},
	{"pandas without an index", "0\n0.12\n-0.53\n1.5\n2.25\n", Options{}, clean},
	{"pandas without a header", "0,0.12\n1,-0.53\n2,1.5\n3,2.25\n", Options{}, clean},
	{"pandas' series", "0    0.12\n1   -0.53\n2    1.50\n3    2.25\nName: x, dtype: float64\n", Options{}, clean},
	{"pandas' frame", "      0\n0  0.12\n1 -0.53\n2  1.50\n3  2.25\n", Options{}, clean},
	{"Python's list", "[0.12, -0.53, 1.5, 2.25]\n", Options{}, clean},
	{"Python's list under a title", "My draws\nx = [0.12,-0.53,1.5,2.25]\n", Options{}, clean},
	{"JSON", "[\n  0.12,\n  -0.53,\n  1.5,\n  2.25\n]\n", Options{}, clean},
	{"NumPy's scalars", "[np.float64(0.12), np.float64(-0.53), np.float64(1.5), np.float64(2.25)]", Options{}, clean},
	{"NumPy's print", "[ 0.12 -0.53\n  1.5   2.25]\n", Options{}, clean},
	{"NumPy's repr", "array([ 0.12, -0.53,  1.5 ,  2.25], dtype=float32)", Options{}, clean},
	{"NumPy's column", "[[ 0.12]\n [-0.53]\n [ 1.5 ]\n [ 2.25]]", Options{}, clean},
	{"tabs under a title", "Run of 4 draws\n\ni\tvalue\n1\t0.12\n\t\n2\t−0.53\n3\t1.5\n4\t2.25\n", Options{}, clean},
	{"a spreadsheet's margins", "sep=;\n;Draws;\n;;\n;x;\n;0,12;\n;-0,53;\n;1,5;\n;2,25;\n;;\n", Options{}, clean},
	{"decimal commas alone", "0,12\n-0,53\n1,5\n2,25\n", Options{}, clean},
	{"decimal commas under a header", "x\n0,12\n3,53\n1,5\n", Options{}, "[[0.12 3.53 1.5]]"},
	{"quoted decimal commas", "x,note\n\"0,12\",a\n\"-0,53\",\"b, c\"\n\"1,5\",d\n\"2,25\",e\n", Options{}, clean},
	{"thousands", "x\n1,234.5\n12.5\n2,000.25\n", Options{}, "[[1234.5 12.5 2000.25]]"},
	{"counts that begin with 0", "0\n3\n1\n1\n", Options{}, "[[0 3 1 1]]"},
	{"pandas' counts", ",k\n0,3\n1,0\n2,2\n3,2\n", Options{}, "[[3 0 2 2]]"},
	{"truth values", "TRUE\nFALSE\nTRUE\n", Options{}, "[[1 0 1]]"},

	{"two columns", "x,y\n0.1,0.2\n0.3,0.4\n", Options{}, "1 (x), 2 (y). Choose one with --column"},
	{"one by name", "x,y\n0.1,0.2\n0.3,0.4\n", Options{Column: "Y"}, "[[0.2 0.4]]"},
	{"one by number", "0.1 0.2\n0.3 0.4\n", Options{Column: "2"}, "[[0.2 0.4]]"},
	{"pooled", "x,y\n0.1,0.2\n0.3,0.4\n", Options{Column: "all"}, "[[0.1 0.2 0.3 0.4]]"},
	{"chains", ",a,b\n1,0.1,0.2\n2,0.3,0.4\n", Options{Chains: true}, "[[0.1 0.3] [0.2 0.4]]"},
	{"chains as a list", "[[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]]", Options{Chains: true}, "[[0.1 0.3 0.5] [0.2 0.4 0.6]]"},
	{"no such column", "value,y\n0.1,0.2\n0.3,0.4\n", Options{Column: "valeu"}, "did you mean value?"},
	{"one number or two", "3,4\n7,12\n5,1\n", Options{}, "--decimal comma"},
	{"told which", "3,4\n7,12\n5,1\n", Options{Decimal: "comma"}, "[[3.4 7.12 5.1]]"},
	{"decimals or thousands", "i;x\n1;1,234\n2;2,500\n3;3,125\n", Options{}, "line 2: the comma"},
	{"mixed marks", "0.5\n0.25\n0.75\n\"0,5\"\n", Options{}, "line 4: \"0,5\" is not a number with the decimal mark"},
	{"NA", "x\n0.1\nNA\n0.3\n", Options{}, "line 3: the value \"NA\" is missing or infinite; mend the sampler, or leave such values out with --skip-missing"},
	{"NA skipped", "x\n0.1\nNA\n0.3\ninf\n", Options{SkipMissing: true}, "[[0.1 0.3]]"},
	{"an empty cell", ",x\n0,0.1\n1,\n2,0.3\n", Options{}, "line 3, column 2 (x): the value \"\" is missing"},
	{"NumPy cut", "[0.1 0.2 0.3 ... 0.4 0.5 0.6]", Options{}, "line 1: the printout was cut"},
	{"NumPy cut and skipped", "[0.1 0.2 ... 0.6]", Options{SkipMissing: true}, "[[0.1 0.2 0.6]]"},
	{"pandas cut", "0 0.1\n1 0.2\n2 0.3\n3 0.1\n   ...  \n98 0.4\n99 0.5\nLength: 100, dtype: float64\n", Options{}, "line 5: the printout was cut"},
	{"R cut", "[1] 0.1 0.2\n [ reached getOption(\"max.print\") -- omitted 9 entries ]\n", Options{}, "line 2: the printout was cut"},
	{"an open list", "[0.1, 0.2, 0.", Options{}, "never closed"},
	{"a word among the numbers", "0.1\n0.2\nError\n0.3\n0.4\n", Options{}, "line 3"},
	{"a damaged first number", "0.1x\n0.2\n0.3\n", Options{}, "line 1"},
	{"a total under the numbers", ",x\n1,0.1\n2,0.2\n3,0.3\nTotal,0.6\n", Options{}, "line 5"},
	{"an extra cell", "0.1\n0.2 0.7\n0.3\n0.4\n0.5\n", Options{}, "line 2 has 2 cells"},
	{"a damaged first row", "x\nabout 0.125\n0.2\n0.3\n", Options{}, "line 2"},
	{"a spreadsheet's error", "x\n#DIV/0!\n0.2\n0.3\n", Options{}, "line 2: the value \"#DIV/0!\" is missing"},
	{"row numbers alone", ",x\n1,\n2,\n3,\n", Options{}, "no numbers"},
	{"a fence and wide digits", "```\n０．１２\n-0.53\n1.5\n2.25\n```\n", Options{}, clean},
	{"R's strings", "[1] \"x = 0.12\"\n[1] \"x = -0.53\"\n[1] \"x = 1.5\"\n[1] \"x = 2.25\"\n", Options{}, clean},
	{"R's format", "[1] \" 0.12\" \"-0.53\"\n[3] \" 1.50\" \" 2.25\"\n", Options{}, clean},
	{"R's title over plain numbers", "[1] \"draws\"\n0.12\n-0.53\n1.5\n2.25\n", Options{}, clean},
	{"two of R's vectors", "[1] 0.1 0.2\n[3] 0.3\n[1] 3\n", Options{}, "line 3: R has printed a second vector"},
	{"the first of them", "[1] 0.1 0.2\n[3] 0.3\n[1] 3\n", Options{Column: "1"}, "[[0.1 0.2 0.3]]"},
	{"a counter beside a chain", "x,accepted\n0.1,1\n0.1,0\n0.3,1\n", Options{Chains: true}, "Name the chains with --column"},
	{"chains in rows", "0.1 0.2 0.3\n0.4 0.5 0.6\n", Options{Chains: true}, "each chain must be a column"},
	{"one chain, wrapped", "0.12 -0.53\n1.5 2.25\n", Options{Chains: true, Column: "all"}, clean},
	{"no numbers", "a,b\nc,d\n", Options{}, "no numbers"},
	{"nothing", "", Options{}, "no numbers"},
}

func TestRead(t *testing.T) {
	for _, c := range cases {
		s, err := Read("f", c.text, c.options)
		if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && fmt.Sprint(s.Columns) != c.want {
			t.Errorf("%s: got %v, %v; want %s", c.name, s, err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text, c.options.Column, c.options.Chains, c.options.SkipMissing)
	}
	f.Fuzz(func(t *testing.T, text, column string, chains, skip bool) {
		s, err := Read("f", text, Options{Column: column, Chains: chains, SkipMissing: skip})
		if err != nil {
			return
		}
		for _, values := range s.Columns {
			if len(values) == 0 || len(values) != len(s.Columns[0]) || slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x - x*0) }) {
				t.Errorf("read %v", s.Columns)
			}
		}
	})
}

func BenchmarkMillion(b *testing.B) {
	var text strings.Builder
	for i := range 1_000_000 {
		fmt.Fprintf(&text, "\"%d\",%.15g\n", i+1, math.Sin(float64(i)))
	}
	for b.Loop() {
		if _, err := Read("f", text.String(), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
