package report

import (
	"image"
	"image/color"
	"math"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const mmPerPt = 25.4 / 72

// canvas lets gonum/plot draw on the page. Its own PDF back end garbles what is not ASCII.
type canvas struct {
	pdf *fpdf.Fpdf
	pen
	saved []pen
}

// pen is the drawing state: an origin on the page in mm, and the axes' turn and scale.
type pen struct {
	x, y, turnRad, scaleX, scaleY float64
	colour                        color.Color
	widthMM                       float64
	dashesMM                      []float64
}

func (c *canvas) place(p vg.Point) (x, y float64) {
	sin, cos := math.Sincos(c.turnRad)
	along, up := p.X.Points()*c.scaleX*mmPerPt, p.Y.Points()*c.scaleY*mmPerPt
	return c.x + along*cos - up*sin, c.y - along*sin - up*cos
}

func (c *canvas) SetLineWidth(w vg.Length)    { c.widthMM = w.Points() * mmPerPt }
func (c *canvas) SetColor(colour color.Color) { c.colour = colour }
func (c *canvas) Rotate(rad float64)          { c.turnRad += rad }
func (c *canvas) Translate(p vg.Point)        { c.x, c.y = c.place(p) }
func (c *canvas) Scale(x, y float64)          { c.scaleX, c.scaleY = c.scaleX*x, c.scaleY*y }
func (c *canvas) Push()                       { c.saved = append(c.saved, c.pen) }
func (c *canvas) Pop()                        { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

// DrawImage is an error, since a report is vector throughout.
func (c *canvas) DrawImage(vg.Rectangle, image.Image) { c.pdf.SetErrorf("a diagram holds an image") }

func (c *canvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashesMM = nil
	for _, length := range pattern {
		c.dashesMM = append(c.dashesMM, length.Points()*mmPerPt)
	}
}

func (c *canvas) rgb() (r, g, b int) {
	if c.colour == nil {
		return 0, 0, 0
	}
	own := color.NRGBAModel.Convert(c.colour).(color.NRGBA)
	return int(own.R), int(own.G), int(own.B)
}

func (c *canvas) Stroke(path vg.Path) {
	if c.widthMM > 0 {
		c.pdf.SetDrawColor(c.rgb())
		c.pdf.SetLineWidth(c.widthMM)
		c.pdf.SetDashPattern(c.dashesMM, 0)
		c.draw(path, "D")
		c.pdf.SetDashPattern(nil, 0)
	}
}

func (c *canvas) Fill(path vg.Path) {
	c.pdf.SetFillColor(c.rgb())
	c.draw(path, "F")
	c.pdf.SetFillColor(0, 0, 0)
}

func (c *canvas) draw(path vg.Path, style string) {
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.pdf.MoveTo(c.place(part.Pos))
		case vg.LineComp:
			c.pdf.LineTo(c.place(part.Pos))
		case vg.ArcComp:
			x, y := c.place(part.Pos)
			radius := part.Radius.Points() * mmPerPt
			c.pdf.ArcTo(x, y, radius, radius, 0, part.Start*180/math.Pi, (part.Start+part.Angle)*180/math.Pi)
		case vg.CloseComp:
			c.pdf.ClosePath()
		}
	}
	c.pdf.DrawPath(style)
}

func (c *canvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	c.pdf.SetFont(typeface, "", face.Font.Size.Points())
	c.pdf.TransformBegin()
	c.pdf.TransformRotate(c.turnRad*180/math.Pi, x, y)
	(&sheet{pdf: c.pdf}).text(x, y, printable(text))
	c.pdf.TransformEnd()
}
