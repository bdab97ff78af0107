package chart

import "strings"

// shapes are five rows of pixels for each character of a number.
var shapes = map[rune]string{
	'0': "### #.# #.# #.# ###", '1': ".#. ##. .#. .#. ###", '2': "### ..# ### #.. ###", '3': "### ..# .## ..# ###", '4': "#.# #.# ### ..# ..#",
	'5': "### #.. ### ..# ###", '6': "### #.. ### #.# ###", '7': "### ..# ..# ..# ..#", '8': "### #.# ### #.# ###", '9': "### #.# ### ..# ###",
	'.': ". . . . #", '-': ".. .. ## .. ..", 'e': "... ### ### #.. ###", '?': "### ..# .#. ... .#.",
}

// Digits draws a number as large as fits b, from its top left, and returns the column after it.
func (b Box) Digits(style Style, number string) int {
	var pixels [5]string
	for _, r := range number {
		for y, row := range strings.Fields(shapes[r]) {
			pixels[y] += row + "."
		}
	}
	// A pixel is a square: two half rows high for every two columns.
	size := min(2*b.H/5, b.W/max(len(pixels[0]), 1))
	if b.Look.Glyphs == ASCII {
		size -= size % 2
	}
	if size == 0 {
		return b.Text(0, 0, style, number)
	}
	for y := range (5*size + 1) / 2 {
		for x := range size * len(pixels[0]) {
			halves := 0
			for half := range 2 {
				if row := (2*y + half) / size; row < 5 && pixels[row][x/size] == '#' {
					halves |= 1 << half
				}
			}
			if halves != 0 {
				b.put(x, y, style, []rune(" ▀▄█")[halves])
			}
		}
	}
	return size * len(pixels[0])
}
