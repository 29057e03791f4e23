package tools_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("there is no %q", part)
		}
	}
	if t.Failed() {
		t.Log(text)
	}
}

func TestPublishWritesThePapersTable(t *testing.T) {
	wantParts(t, runOnPar(t, "publish", paperPar, "sigmas=2").Files[0].Content,
		"& J0437$-$4715 ", "& 53041.3--53767.3 ", "& 603 ", "& 04:37:15.78858(13) ", "& $-$47:15:08.4685(15) ", "& 173.68794630602(7) ",
		`& $-$1.7292(4)$\times$10$^{-15}$ `, "& 2.64123(17) ", "& 120.9(3) ", "& $-$71.0(3) ", "& 8(3) ", "& 5.7410464584(16) ", "& 51194.620(6) ",
		"& 3.36670624(19) ", "& 0.9(4) ", "& 0.00001899(11) ", "& 51194 ", "& 0.6788 ", `& 3.64$\times$10$^{-12}$ `, "& 0.016 ", "& 0.236 ",
		`age, yr)\dotfill & 9.20 `, `field, G)\dotfill & 8.76 `, "& TT(TAI) ", "& DE405 ", "& DD ", "& TCB ", `Weighted fit\dotfill & No`, "twice the nominal")
}

func TestPublishStatesItsAssumptions(t *testing.T) {
	publish := func(p *engine.Pulsar) string {
		return fixture.Must(tryTool(t, "publish", tools.Request{Pulsars: []*engine.Pulsar{p}}, "markup=markdown"))(t).Files[0].Content
	}
	wantParts(t, publish(fixture.LoadSimulated(t, "tempo1-emulation")), "| TDB |", "FB90", "no troposphere", "| 9.961 |", "UTC → TAI → TT(TAI)", "| Fit converged | Yes |", "Tactus")
	wantParts(t, publish(fixture.LoadSimulated(t, "waves")), " harmonics of ")
	wantParts(t, runOnPar(t, "publish", roundPar+"DM2 1e-4\nF3 1e-30\n", "markup=markdown").Files[0].Content, "DM (pc cm⁻³ yr⁻²) |", "(Hz s⁻³) | 1×10⁻³⁰ |")
	par := roundPar + "BINARY DD\n"
	wantParts(t, publish(fixture.Load(t, par, runOnPar(t, "fake", par, "scatter=3").Files[0].Content)), "warrant: T0 with OM")
}

const hostileLines = "PSRJ \\input{missing}%$&_^~é<b>|*[x](y)\nF0 1 1 1e-9\nPEPOCH 55000\nEPHEM `}\\end{table*}\nJUMP -be \\undefined{ 1e-3 1 1e-5\n"

func TestPublishKeepsTextAsText(t *testing.T) {
	wantParts(t, runOnPar(t, "publish", hostileLines, "markup=markdown").Files[0].Content, `\\input{missing}%\$\&\_^\~é\<b\>\|\*\[x\](y)`)
}

func TestPublishCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	long, _ := fixture.Example(t, "B1855+09")
	for _, par := range []string{paperPar, hostileLines, long} {
		path := fixture.Write(t, "table.tex", runOnPar(t, "publish", par, "document all").Files[0].Content)
		command := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "table.tex")
		command.Dir = filepath.Dir(path)
		if log, err := command.CombinedOutput(); err != nil || strings.Contains(string(log), "Float too large") {
			t.Errorf("%v\n%s", err, log)
		}
	}
}
