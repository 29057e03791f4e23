//go:build unix

package main

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// kernels times each routine at each size against SciPy's OpenBLAS.
func (b *benchmark) kernels() error {
	ours, err := timeKernels()
	if err != nil {
		return err
	}
	theirs, err := timeOpenBLAS(slices.Sorted(maps.Keys(ours)))
	if err != nil {
		return err
	}
	for _, routine := range []string{"dot", "axpy", "gemv", "gemm", "syrk", "potrf", "trsm", "trtri", "tpqrt"} {
		var figures []string
		met := true
		for _, size := range []string{"100", "300", "1000"} {
			job := routine + "/" + size
			if ours[job] == 0 {
				continue
			}
			share := ours[job] / theirs[job]
			met = met && share >= 0.6
			figures = append(figures, fmt.Sprintf("n = %s: %.1f GFLOP/s, %.0f%%", size, ours[job], 100*share))
		}
		row("the kernel "+routine+", on one thread", "60% of OpenBLAS", met && figures != nil,
			"%s", strings.Join(figures, "; "))
	}
	return nil
}

// timeKernels returns the best GFLOP/s of each job, by "routine/size". Like peers/openblas.py, it goes through
// them all several times, since a shared machine is slow for seconds at a time.
func timeKernels() (map[string]float64, error) {
	const rounds = 5
	speeds := map[string]float64{}
	for range rounds {
		metrics, err := goBenchmarks("./engine/internal/kernel", "Kernel", "-benchtime", "3x")
		if err != nil {
			return nil, err
		}
		for metric, speed := range metrics {
			if job, isSpeed := strings.CutSuffix(metric, " GFLOP/s"); isSpeed {
				job = strings.TrimPrefix(job, "Kernel/")
				speeds[job] = max(speeds[job], speed)
			}
		}
	}
	return speeds, nil
}

// timeOpenBLAS returns the GFLOP/s of each job.
func timeOpenBLAS(jobs []string) (map[string]float64, error) {
	python, err := peersPython()
	if err != nil {
		return nil, err
	}
	command := exec.Command(python, append([]string{"peers/openblas.py"}, jobs...)...)
	// Such a setting would keep it from the best kernels for this processor.
	isSetting := func(variable string) bool { return strings.HasPrefix(variable, "OPENBLAS_") }
	command.Env = append(slices.DeleteFunc(command.Environ(), isSetting), "OPENBLAS_NUM_THREADS=1")
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", command, err)
	}
	speeds := map[string]float64{}
	for line := range strings.Lines(string(output)) {
		job, speed, _ := strings.Cut(strings.TrimSpace(line), " ")
		speeds[job], err = strconv.ParseFloat(speed, 64)
		if err != nil {
			return nil, fmt.Errorf("%s printed %q", command, line)
		}
	}
	return speeds, nil
}
