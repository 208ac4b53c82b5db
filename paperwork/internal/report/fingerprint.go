package report

import qrcode "github.com/skip2/go-qrcode"

// codeMM is the QR code's side. Its modules are then half a millimetre, which a phone reads from an office printer.
const codeMM = 18.5

// trialFingerprint ties the paper to the trial's record, beside the title.
func (d *document) trialFingerprint() {
	code, err := qrcode.New(d.fingerprints.Trial, qrcode.Medium)
	if err != nil { // there is no record
		return
	}
	code.DisableBorder = true
	d.code(code.Bitmap(), leftMM+widthMM-codeMM, topMM-2)
	d.write(d.Say("trial-fingerprint"), false, 7.5, 0)
	d.write(d.fingerprints.Trial, false, 7.5, 0)
	d.y = max(d.y, topMM+codeMM-1)
}

// code fills each row's runs of dark modules in one path, so that no seams show between them.
func (s *sheet) code(dark [][]bool, x, y float64) {
	moduleMM := codeMM / float64(len(dark))
	for row, modules := range dark {
		for from := 0; from < len(modules); from++ {
			to := from
			for to < len(modules) && modules[to] {
				to++
			}
			if to > from {
				left, right, top, bottom := x+float64(from)*moduleMM, x+float64(to)*moduleMM, y+float64(row)*moduleMM, y+float64(row+1)*moduleMM
				s.pdf.MoveTo(left, top)
				s.pdf.LineTo(right, top)
				s.pdf.LineTo(right, bottom)
				s.pdf.LineTo(left, bottom)
				s.pdf.ClosePath()
			}
			from = to
		}
	}
	s.pdf.SetFillColor(0, 0, 0)
	s.pdf.DrawPath("F")
}

// shortFingerprint ties each page to the first.
func (d *document) shortFingerprint() string {
	const digits = 16
	return d.fingerprints.Trial[:min(digits, len(d.fingerprints.Trial))]
}
