package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tactus/engine/tools"
	"tactus/internal/base/text"
	"tactus/internal/figure/fromtool"
	"tactus/internal/figure/vector"
)

// present writes a report's files and figures, and prints the rest. It writes nothing until all is known to be in order.
func (job *toolJob) present(report *tools.Report) error {
	figures, err := pick(report.Figures, "figure", job.figure, func(f tools.Figure) string { return f.Name })
	if err != nil {
		return err
	}
	printed, err := job.render(report, figures)
	if err != nil {
		return err
	}
	files := job.destinations(report)
	product := job.out == "" && len(report.Files) > 0 && job.format.value == "text" && job.table == ""
	switch {
	case product || job.out == "-" && len(report.Files) > 0:
		printed, files = report.Files[0].Content, nil
		job.printWarnings()
		for _, note := range report.Notes {
			fmt.Fprintln(job.stderr, note)
		}
	case job.out != "" && len(report.Files) == 0:
		printed, files = "", []tools.File{{Name: job.out, Content: printed}}
	}
	if job.plot != "" {
		if len(figures) == 0 {
			return usagef("--plot: this report of %s has no figure", job.tool.Name)
		}
		described, err := fromtool.Figures(figures...)
		if err != nil {
			return err
		}
		format, _ := vector.FormatOf(job.plot) // checked before the run
		drawn, err := vector.Render(described, format)
		if err != nil {
			return err
		}
		files = append(files, tools.File{Name: job.plot, Content: string(drawn)})
	}
	if err := job.save(files); err != nil {
		return err
	}
	return job.writeFile("-", []byte(printed))
}

// destinations returns the report's files under the names that --out gives them: the first
// alone or, in a folder, all.
func (job *toolJob) destinations(report *tools.Report) (files []tools.File) {
	if job.out == "" || len(report.Files) == 0 {
		return nil
	}
	if info, err := os.Stat(job.out); err != nil || !info.IsDir() {
		return []tools.File{{Name: job.out, Content: report.Files[0].Content}}
	}
	for _, file := range report.Files {
		files = append(files, tools.File{Name: filepath.Join(job.out, filepath.Base(file.Name)), Content: file.Content})
	}
	return files
}

func (job *toolJob) save(files []tools.File) error {
	for _, file := range files {
		if !job.overwrite && isAmong(file.Name, job.inputs) {
			return usagef("%s is an input; add --overwrite to replace it", file.Name)
		}
	}
	for _, file := range files {
		if err := job.writeFile(file.Name, []byte(file.Content)); err != nil {
			return err
		}
	}
	return nil
}

// isAmong reports whether a name leads to the same regular file as one of some others.
func isAmong(name string, others []string) bool {
	target, err := os.Stat(name)
	return err == nil && target.Mode().IsRegular() && slices.ContainsFunc(others, func(other string) bool {
		info, err := os.Stat(other)
		return err == nil && os.SameFile(info, target)
	})
}

// pick returns the item that a flag names, or all of them.
func pick[T any](items []T, flag, name string, nameOf func(T) string) ([]T, error) {
	if name == "" || name == "all" {
		return items, nil
	}
	var names []string
	for _, item := range items {
		if names = append(names, nameOf(item)); nameOf(item) == name {
			return []T{item}, nil
		}
	}
	if names == nil {
		return nil, usagef("--%s: this report has no %s", flag, flag)
	}
	return nil, usagef("--%s: there is no %.40q among %s%s", flag, name, strings.Join(names, ", "), text.Suggest(name, names))
}
