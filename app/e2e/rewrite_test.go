//go:build !js

package e2e

import (
	"encoding/base64"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tactus/internal/site/rewrite"
)

// The site's builder rewrites the jumps of Go's WebAssembly. The module as Go made it says what must come of them.
func TestRewrittenJumpsLeadToTheSamePlaces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "jumps.wasm")
	build := exec.Command("go", "build", "-trimpath", "-o", path, "./testdata/jumps")
	build.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	must(build.CombinedOutput())(t)
	original := must(os.ReadFile(path))(t)
	rewritten := must(rewrite.Module(original))(t)

	goRoot := strings.TrimSpace(string(must(exec.Command("go", "env", "GOROOT").Output())(t)))
	tb := newTab(t)
	eval[bool](tb, "%s; true", must(os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js")))(t))
	output := func(module []byte) string {
		return eval[string](tb, `(async () => {
			const go = new Go(), lines = [];
			console.log = (line) => lines.push(line);
			const bytes = Uint8Array.from(atob(%q), (c) => c.charCodeAt(0));
			const { instance } = await WebAssembly.instantiate(bytes, go.importObject);
			await go.run(instance);
			return lines.join("\n");
		})()`, base64.StdEncoding.EncodeToString(module))
	}
	want := output(original)
	if !strings.Contains(want, "nil pointer") || !strings.HasSuffix(want, "yielded 55") {
		t.Fatalf("the program did not run to its end:\n%s", want)
	}
	if got := output(rewritten); got != want {
		t.Errorf("the rewritten program printed\n%s\nwant\n%s", got, want)
	}
}
