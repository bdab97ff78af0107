package export

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"mclab/lessons"
	"mclab/lessons/scene"
)

func written(t *testing.T, s Sheet, format string) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := s.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return &out
}

// texts parses the SVG, and returns what it says.
func texts(t *testing.T, s Sheet) (all []string) {
	t.Helper()
	svg := written(t, s, ".svg")
	if bytes.Contains(svg.Bytes(), []byte("NaN,")) || bytes.Contains(svg.Bytes(), []byte("Inf,")) {
		t.Error("a coordinate is not a number")
	}
	for decoder := xml.NewDecoder(svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			all = append(all, string(text))
		}
	}
}

func TestEveryLessonExports(t *testing.T) {
	for _, l := range lessons.All() {
		setup, err := l.Setup(l.Presets[len(l.Presets)-1].Name)
		if err != nil {
			t.Fatal(err)
		}
		run := setup.Start(1, 1)
		for _, n := range []int64{0, 60} {
			run.Seek(t.Context(), n)
			sc := run.Scene()
			said := texts(t, Sheet{l.Title, "the command", sc})
			for _, f := range append(sc.Figures, scene.Figure{Title: "the command"}, scene.Figure{Title: sc.Results[0].Name}) {
				if !slices.Contains(said, printable(f.Title)) {
					t.Errorf("%s at %d lacks %q", l.Name, n, f.Title)
				}
			}
		}
	}
}

func sheetOf(title string, layers ...scene.Layer) Sheet {
	return Sheet{Title: title, Scene: &scene.Scene{Figures: []scene.Figure{{X: scene.Axis{Hi: 1}, Y: scene.Axis{Hi: 1}, Layers: layers}}}}
}

func TestTextStaysText(t *testing.T) {
	if said := texts(t, sheetOf("<script>θ & π</script>\x1b")); !slices.Contains(said, "<script>θ & π</script>?") {
		t.Errorf("the SVG says %q", said)
	}
}

func TestABarIsDrawnWhereItBelongs(t *testing.T) {
	bar := scene.Bars{Pen: scene.Pen{Role: scene.Sample}, Lo: []float64{0, 0.5}, Hi: []float64{0.5, 1}, Top: []float64{math.Inf(1), math.NaN()}}
	picture, err := png.Decode(written(t, sheetOf("", bar), ".png"))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	if left, right := picture.At(size.X/4, size.Y/2), picture.At(3*size.X/4, size.Y/2); left != ink(scene.Sample, 0.45) || right != ink(scene.Ink, 0) {
		t.Errorf("the left is %v and the right %v", left, right)
	}
}

func TestABarThatIsCutOffSaysSo(t *testing.T) {
	drawn := func(top float64) string {
		return written(t, sheetOf("", scene.Bars{Lo: []float64{0}, Hi: []float64{1}, Top: []float64{top}}), ".svg").String()
	}
	if whole, cut := strings.Count(drawn(1), "<path"), strings.Count(drawn(3), "<path"); cut != whole+1 {
		t.Errorf("a bar that fits takes %d shapes, and one that does not %d", whole, cut)
	}
}

// A font of the PDF's own would garble Greek.
func TestPDFDrawsGreekAsShapes(t *testing.T) {
	greek, blank := written(t, sheetOf("θπρσ"), ".pdf").String(), written(t, sheetOf(""), ".pdf").String()
	if !strings.HasPrefix(greek, "%PDF") || strings.Contains(greek, "/FontFile") || len(greek) < len(blank)+300 {
		t.Errorf("the PDF has %d bytes with a title, and %d without", len(greek), len(blank))
	}
}

// Each format places an image in its own way, so a shade must be shapes.
func TestAShadeIsDrawnWhereItBelongs(t *testing.T) {
	sheet := sheetOf("", scene.Shade{Rows: [][]float64{{1, 0}, {0, math.NaN()}}})
	picture, err := png.Decode(written(t, sheet, ".png"))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	if low, high := picture.At(size.X/4, 7*size.Y/10), picture.At(size.X/4, size.Y/4); low != ink(scene.Ink, 0.5) || high != ink(scene.Ink, 0) {
		t.Errorf("the lower left is %v and the upper left %v", low, high)
	}
	if strings.Contains(written(t, sheet, ".svg").String(), "<image") || strings.Contains(written(t, sheet, ".pdf").String(), "/Subtype /Image") {
		t.Error("the shade is an image")
	}
}
