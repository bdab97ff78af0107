package export

import (
	"image/color"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"

	"mclab/lessons/scene"
	"mclab/tui/chart"
)

const lineHeight vg.Length = 15

// ink returns a role's colour in the light theme, mixed with white. It is opaque, so that stacked bars hide each other.
func ink(role scene.Role, strength float64) color.Color {
	c := chart.Light.Colour(role)
	mix := func(channel uint8) uint8 { return uint8(255 - strength*float64(255-channel)) }
	return color.RGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

func face(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func style(role scene.Role, size vg.Length, align draw.XAlignment) draw.TextStyle {
	return draw.TextStyle{Color: ink(role, 1), Font: face(size), XAlign: align, YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
}

// printable drops control characters, and spells in ASCII what the font lacks.
func printable(text string) string {
	var out strings.Builder
	var buffer sfnt.Buffer
	glyphs := font.DefaultCache.Lookup(face(textSize), textSize).Face
	for _, r := range chart.Braille.Spell(text) {
		if index, err := glyphs.GlyphIndex(&buffer, r); err == nil && index != 0 && !unicode.IsMark(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(chart.ASCII.Spell(string(r)))
		}
	}
	return out.String()
}

func wrap(role scene.Role, text string, width vg.Length) []scene.Line {
	lines := []scene.Line{{Role: role}}
	for word := range strings.FieldsSeq(text) {
		if last := &lines[len(lines)-1]; last.Text == "" || style(role, textSize, draw.XLeft).Width(printable(last.Text+" "+word)) <= width {
			last.Text = strings.TrimSpace(last.Text + " " + word)
		} else {
			lines = append(lines, scene.Line{Role: role, Text: word})
		}
	}
	return lines
}

// outlined is a PDF canvas that draws text as shapes, because vgpdf's fonts
// hold Windows-1252 only, which has no Greek.
type outlined struct{ *vgpdf.Canvas }

// FillString implements vg.Canvas.
func (c outlined) FillString(f font.Face, origin vg.Point, text string) {
	const em = 1024
	var buffer sfnt.Buffer
	var path vg.Path
	scale := f.Font.Size / (em * 64)
	at := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: scale * vg.Length(p.X), Y: -scale * vg.Length(p.Y)})
	}
	for _, r := range text {
		// The font is embedded and printable has checked r, so no lookup fails.
		index, _ := f.Face.GlyphIndex(&buffer, r)
		segments, _ := f.Face.LoadGlyph(&buffer, index, fixed.I(em), nil)
		var pen vg.Point
		for _, s := range segments {
			switch p := at(s.Args[0]); s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p)
			case sfnt.SegmentOpLineTo:
				path.Line(p)
			default: // TrueType curves are quadratic, and PDF's are cubic
				end := at(s.Args[1])
				path.CubeTo(pen.Add(p.Sub(pen).Scale(2.0/3)), end.Add(p.Sub(end).Scale(2.0/3)), end)
			}
			pen = path[len(path)-1].Pos
		}
		advance, _ := f.Face.GlyphAdvance(&buffer, index, fixed.I(em), 0)
		origin.X += scale * vg.Length(advance)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
