package site

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"tactus/internal/site/rewrite"
)

// Program is Tactus compiled for the browser.
type Program struct {
	Packed  []byte // the WebAssembly module of the page and its first worker, gzipped
	Toolbox []byte // that of the worker with the tools and lessons, gzipped
	Player  []byte // that of the player of the lessons' scenes, gzipped
	Glue    []byte // the script that runs them, from the same Go release, and their kernels
}

// notInlined lists packages with no hot loop. Compiled without inlining, they make the download smaller.
const notInlined = `context encoding/csv fmt io/fs log os time github.com/hack-pad/...
	gonum.org/v1/gonum/lapack/... gonum.org/v1/gonum/mat
	tactus/app/internal/browser tactus/app/internal/document tactus/app/internal/lazyfs tactus/app/internal/remedy
	tactus/app/internal/sitefs tactus/app/internal/page/...
	tactus/app/internal/worker tactus/app/internal/worker/inbox
	tactus/engine/par tactus/engine/internal/convert tactus/engine/diag
	tactus/internal/base/calendar tactus/internal/base/format tactus/internal/listing`

// Compile builds the program of the checkout at root.
func Compile(root string) (p Program, err error) {
	dir, err := os.MkdirTemp("", "tactus-wasm")
	if err != nil {
		return p, err
	}
	defer os.RemoveAll(dir)
	build := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", simdTag, "-o", dir}
	for pattern := range strings.FieldsSeq(notInlined) {
		build = append(build, "-gcflags="+pattern+"=-l")
	}
	build = append(build, "./cmd/wasm", "./cmd/wasm/toolbox", "./app/internal/page/player")
	if _, err := goTool(root, build...); err != nil {
		return p, err
	}
	var pageErr, toolboxErr, playerErr error
	var packing sync.WaitGroup
	packing.Go(func() { p.Packed, pageErr = packModule(filepath.Join(dir, "wasm")) })
	packing.Go(func() { p.Toolbox, toolboxErr = packModule(filepath.Join(dir, "toolbox")) })
	packing.Go(func() { p.Player, playerErr = packModule(filepath.Join(dir, "player")) })
	packing.Wait()
	if err := cmp.Or(pageErr, toolboxErr, playerErr); err != nil {
		return p, err
	}
	p.Glue, err = glueScript(root)
	return p, err
}

func glueScript(root string) ([]byte, error) {
	goRoot, err := goTool(root, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	runner, err := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return nil, err
	}
	kernels, err := kernelScript(root)
	return append(runner, kernels...), err
}

func packModule(path string) ([]byte, error) {
	module, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	module, err = rewrite.Module(module)
	return pack(module), err
}

func goTool(dir string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return string(bytes.TrimSpace(out)), nil
}
