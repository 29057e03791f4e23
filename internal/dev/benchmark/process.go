//go:build unix

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// cost is what one run of a program took.
type cost struct{ seconds, mebibytes float64 }

// timed runs a program several times in the scratch folder, and returns its median run.
func (b *benchmark) timed(runs int, env []string, program string, args ...string) (cost, error) {
	costs := make([]cost, runs)
	for i := range costs {
		var stderr bytes.Buffer
		command := exec.Command(program, args...)
		command.Dir = b.scratch
		command.Stderr = &stderr
		command.Env = append(os.Environ(), env...)
		start := time.Now()
		if err := command.Run(); err != nil {
			return cost{}, fmt.Errorf("%s: %w\n%s", command, err, &stderr)
		}
		usage := command.ProcessState.SysUsage().(*syscall.Rusage)
		costs[i] = cost{time.Since(start).Seconds(), float64(usage.Maxrss) / 1024}
		if runtime.GOOS == "darwin" { // which counts bytes, not KiB
			costs[i].mebibytes /= 1024
		}
	}
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
	return costs[runs/2], nil
}

// goBenchmarks runs a package's Go benchmarks. It returns each metric under the name of
// its benchmark, less "Benchmark", and its unit: "Phase/polyco ns/op".
func goBenchmarks(pkg, pattern string, flags ...string) (map[string]float64, error) {
	command := exec.Command("go", append([]string{"test", pkg, "-run", "^$", "-bench", pattern}, flags...)...)
	output, err := command.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	metrics := map[string]float64{}
	for line := range strings.Lines(string(output)) {
		words := strings.Fields(line)
		if len(words) < 4 || !strings.HasPrefix(line, "Benchmark") {
			continue
		}
		name := strings.TrimSuffix(strings.TrimPrefix(words[0], "Benchmark"), "-"+strconv.Itoa(runtime.GOMAXPROCS(0)))
		for pair := range slices.Chunk(words[2:], 2) {
			if value, err := strconv.ParseFloat(pair[0], 64); err == nil && len(pair) == 2 {
				metrics[name+" "+pair[1]] = value
			}
		}
	}
	return metrics, nil
}
