package paperwork

import (
	"navtrial/internal/model/finding"
	"navtrial/internal/model/result"
	"navtrial/internal/words"
	"navtrial/paperwork/internal/diagram"
	"navtrial/paperwork/internal/report"
	"navtrial/paperwork/internal/runfile"
	"navtrial/recorder/logbook"
)

// RunFileName is the name that RunFile gives.
func RunFileName(e logbook.Entry) string { return runfile.Name(e) }

// RunFile is a run's signed archive.
func (x *Exporter) RunFile(e logbook.Entry) (File, error) {
	file, _, err := x.sign(e)
	return file, err
}

// RunReport is a run's report, with its archive's fingerprint, and that archive.
func (x *Exporter) RunReport(e logbook.Entry) (pdf, archive File, err error) {
	archive, run, err := x.sign(e)
	if err != nil {
		return File{}, File{}, err
	}
	fingerprint, _ := x.KeyFingerprint() // it has just signed
	content, err := report.OneRun(run, fingerprint, x.language)
	return File{runfile.Stem(e) + "-" + reportName, content}, archive, err
}

// sign is a run's archive, and the run as a report shows it.
func (x *Exporter) sign(e logbook.Entry) (File, report.Run, error) {
	if x.opened != nil {
		return x.opened.signed(e, x.trial != nil)
	}
	key, err := x.signingKey()
	if err != nil {
		return File{}, report.Run{}, err
	}
	gather, origin := x.gather, x.origin
	if e.Run().ByHand {
		origin = runfile.ByHand
	} else if result.Calculated(e.Run().Kind) {
		gather, origin = func(e logbook.Entry) (logbook.Evidence, error) { return logbook.NewEvidence(e, nil) }, runfile.Entered
	}
	evidence, err := gather(e)
	if err != nil {
		return File{}, report.Run{}, err
	}
	content, err := runfile.Make(evidence, origin, key)
	if err == nil && x.unsound != nil {
		if why, sound := verifies(content, len(evidence.Lines) > 0); !sound {
			x.unsound(finding.Phrase("signed-but-unsound", "name", runfile.Name(e), "why", why))
		}
	}
	evidence.Lines = nil // a long trial's lines are not all held at once
	return File{runfile.Name(e), content}, report.Run{Evidence: evidence, FileName: runfile.Name(e), Fingerprint: runfile.Sum(content)}, err
}

func verifies(content []byte, hasLines bool) (whyNot finding.Finding, sound bool) {
	switch v, err := runfile.Verify(content); {
	case err != nil:
		return inOneLine(err), false
	case v.OK():
		return whyNot, true
	case !hasLines:
		return finding.Phrase("lines-missing"), false
	}
	return finding.Phrase("lines-give-otherwise"), false
}

// Diagrams is what the report draws for a run, so that the page can show the same.
func Diagrams(run *result.Run, trace *result.Trace) []diagram.Diagram {
	return DiagramsIn(words.Record, run, trace)
}

// DiagramsIn is Diagrams in a language.
func DiagramsIn(l *words.Language, run *result.Run, trace *result.Trace) []diagram.Diagram {
	return diagram.For(run, trace, l)
}
