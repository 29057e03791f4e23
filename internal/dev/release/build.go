package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"tactus/internal/base/version"
)

// target is the source at root, as built for one platform.
type target struct{ root, system, arch string }

// output runs a program in a folder, and returns what it printed.
func output(folder string, environment []string, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.Command(program, args...)
	command.Dir = folder
	command.Env = append(os.Environ(), environment...)
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, args[0], err, stderr.String())
	}
	return strings.TrimSpace(string(stdout)), nil
}

// goTool runs the go command, with none of the builder's own settings that would change the result.
func (t target) goTool(args ...string) (string, error) {
	environment := []string{
		"GOOS=" + t.system, "GOARCH=" + t.arch, "GOAMD64=v1", "GOARM64=v8.0",
		"CGO_ENABLED=0", "GOFLAGS=-buildvcs=false", "GOWORK=off",
	}
	return output(t.root, environment, "go", args...)
}

// commit returns "" for source that is not a git checkout of its own.
func commit(root string) string {
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		return ""
	}
	hash, _ := output(root, nil, "git", "rev-parse", "HEAD") // without git there is no commit to name
	changes, _ := output(root, nil, "git", "status", "--porcelain")
	return version.Commit(hash, changes != "")
}

func (t target) build() (file, error) {
	command := file{name: "tactus", executable: true}
	if t.system == "windows" {
		command.name += ".exe"
	}
	folder, err := os.MkdirTemp("", "tactus-release")
	if err != nil {
		return command, err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, command.name)
	linker := "-s -w -X tactus/internal/base/version.revision=" + commit(t.root)
	args := []string{"build", "-trimpath", "-ldflags", linker, "-o", binary}
	if t.arch != "amd64" { // GOAMD64=v1 has no fused multiply-add
		args = append(args, version.NoFusion)
	}
	if _, err := t.goTool(append(args, "./cmd/tactus")...); err != nil {
		return command, err
	}
	command.content, err = os.ReadFile(binary)
	return command, err
}
