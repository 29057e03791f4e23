package figure

// drawLabels writes the labels of a panel that are in view.
func drawLabels(d *drawing, panel int) {
	p := &d.Panels[panel]
	for _, label := range p.Labels {
		if !d.X[panel].Contains(label.X) || !d.Y[panel].Contains(label.Y) {
			continue
		}
		font := Font{Size: tickSize - 0.5, Colour: d.theme.Ink}
		if p.Map != nil {
			font.Colour = inkOn(d.mapColour(panel, label.X, label.Y))
		}
		if len(p.X.Categories) > 0 && len(p.Y.Categories) > 0 {
			d.labelCell(panel, label, font)
		} else {
			d.labelBeside(panel, label, font)
		}
	}
}

// labelCell centres a label on a cell of a table, if it can be read there.
func (d *drawing) labelCell(panel int, label Label, font Font) {
	cellWidth := d.Area(panel).Width() / d.X[panel].Width()
	font.Anchor, font.Size = Middle, min(labelSize, cellWidth/3)
	if font.Size >= d.smallestText {
		at := d.place(panel, label.X, label.Y)
		d.painter.Text(label.Text, at.X, at.Y, font)
	}
}

// labelBeside writes a label above its place and to one side, within the panel.
func (d *drawing) labelBeside(panel int, label Label, font Font) {
	const gap = 5
	area, at := d.Area(panel), d.place(panel, label.X, label.Y)
	width := d.textWidth(label.Text, font.Size)
	x, y := at.X+gap, max(at.Y-6, area.Top+9)
	left := x
	if x+width > area.Right-4 {
		x, font.Anchor = at.X-gap, End
		left = x - width
	}
	if d.Panels[panel].Map == nil { // so that no line strikes it through
		d.fill(Rect{left - 1, y - 0.65*font.Size, left + width + 1, y + 0.5*font.Size}, d.theme.Paper, 1)
	}
	d.painter.Text(label.Text, x, y, font)
}

// inkOn returns the colour for letters on a background.
func inkOn(background Colour) Colour {
	r, g, b := background.RGB()
	brightness := 0.299*float64(r) + 0.587*float64(g) + 0.114*float64(b)
	if brightness < 130 {
		return Print.Paper
	}
	return Print.Ink
}
