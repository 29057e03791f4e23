// Package recordtest verifies records with builds of the command for other processors.
package recordtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"tactus/internal/base/version"
	"tactus/internal/dev/fixture"
)

// Missing skips a test for want of something, or fails it if CI is "true".
func Missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI=true, and this test needs %s", what)
	}
	t.Skipf("NOT TESTED: this needs %s", what)
}

// Command is a build of the command, with whatever it takes to run it here.
type Command struct {
	Platform string // such as linux/arm64
	words    []string
}

// Build builds the command as a release does, for amd64, arm64 or wasm. One that is not for this
// machine runs under qemu-user or node; without that, see Missing.
func Build(t *testing.T, arch string) Command {
	t.Helper()
	if arch == "arm64" {
		return BuildWith(t, arch, version.NoFusion)
	}
	return BuildWith(t, arch)
}

// BuildWith is Build with the given flags for the compiler, and no others.
func BuildWith(t *testing.T, arch string, flags ...string) Command {
	t.Helper()
	system := runtime.GOOS
	var runner []string
	switch emulator := map[string]string{"amd64": "qemu-x86_64", "arm64": "qemu-aarch64"}[arch]; {
	case arch == "wasm":
		root := strings.TrimSpace(string(fixture.Must(exec.Command("go", "env", "GOROOT").Output())(t)))
		loader := filepath.Join(root, "lib", "wasm", "wasm_exec_node.js")
		system = "js"
		runner = []string{find(t, "node"), "--stack-size=8192", loader}
	case arch != runtime.GOARCH:
		system = "linux"
		runner = []string{find(t, emulator, emulator+"-static")}
	}
	binary := filepath.Join(t.TempDir(), "tactus.exe") // Windows needs the ending, and no other minds it
	args := slices.Concat([]string{"build", "-trimpath", "-buildvcs=false", "-o", binary}, flags, []string{"./cmd/tactus"})
	build := exec.CommandContext(t.Context(), "go", args...)
	build.Dir = fixture.Path()
	build.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building for %s/%s: %v\n%s", system, arch, err, output)
	}
	return Command{system + "/" + arch, append(runner, binary)}
}

func find(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0])
	return ""
}

// Run runs the command on the built-in data, and returns its output. It fails the test unless
// the command succeeds.
func (c Command) Run(t *testing.T, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), c.words[0], slices.Concat(c.words[1:], args)...)
	// Go's wasm has little room for an environment.
	command.Env = []string{"TACTUS_HOME=" + t.TempDir(), "SYSTEMROOT=" + os.Getenv("SYSTEMROOT")}
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("tactus %s on %s: %v\n%s", strings.Join(args, " "), c.Platform, err, output)
	}
	return string(output)
}

// Verify fails the test unless the command verifies a record. It logs how closely.
func (c Command) Verify(t *testing.T, record []byte) {
	t.Helper()
	t.Log(c.Run(t, "verify", "--strict", fixture.Write(t, "record.json", string(record))))
}

// VerifyOnBoth verifies records on amd64 and on arm64, each in a subtest. The records must rest
// on the built-in data.
func VerifyOnBoth(t *testing.T, records ...[]byte) {
	t.Helper()
	for _, arch := range []string{"amd64", "arm64"} {
		t.Run(arch, func(t *testing.T) {
			command := Build(t, arch)
			for _, record := range records {
				command.Verify(t, record)
			}
		})
	}
}
