package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// file is one member of an archive.
type file struct {
	name       string
	content    []byte
	executable bool
}

// documents returns the licence, the manual, the data's credits and the example pulsars. They
// keep their places in the source, so that the links between them hold.
func documents(root string) (files []file, err error) {
	source := os.DirFS(root)
	names := []string{"LICENSE"}
	patterns := []string{
		"*.md", "docs/*.*", "docs/*/*.*", "ephem-slim/*.md", "ephem-slim/*/*.md",
		"assets/examples/*.md", "assets/examples/*.par", "assets/examples/*.tim.gz",
	}
	for _, pattern := range patterns {
		found, _ := fs.Glob(source, pattern) // it is well formed
		names = append(names, found...)
	}
	for _, name := range names {
		if strings.HasPrefix(path.Base(name), ".") || path.Ext(name) == ".go" {
			continue
		}
		content, err := fs.ReadFile(source, name)
		name, packed := strings.CutSuffix(name, ".gz")
		if err == nil && packed {
			content, err = unpack(content)
		}
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: name, content: content})
	}
	return files, nil
}

func unpack(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}

// licences gathers those of Go and of each module that is linked into the command.
func (t target) licences() (file, error) {
	const perPackage = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listed, err := t.goTool("list", "-deps", "-f", perPackage, "./cmd/tactus")
	if err != nil {
		return file{}, err
	}
	goRoot, err := t.goTool("env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(listed+"\nGo\t"+goRoot, "\n")))
	const heading = "The licences of the code within the tactus command. Those of its data are in ephem-slim/.\n"
	all := file{name: "THIRD-PARTY.txt", content: []byte(heading)}
	for _, module := range modules {
		name, folder, ok := strings.Cut(module, "\t")
		if !ok {
			continue
		}
		notices, err := noticesIn(folder)
		if err != nil {
			return all, err
		}
		if notices == nil && name != "Go" { // Debian keeps Go's elsewhere, and it is that of golang.org/x too
			return all, fmt.Errorf("%s has no licence file", name)
		}
		all.content = fmt.Appendf(all.content, "\n\n======== %s ========\n\n%s", name, notices)
	}
	return all, nil
}

func noticesIn(folder string) (notices []byte, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		starts := func(prefix string) bool { return strings.HasPrefix(strings.ToUpper(entry.Name()), prefix) }
		if entry.IsDir() || !slices.ContainsFunc([]string{"LICEN", "COPYING", "NOTICE", "PATENTS"}, starts) {
			continue
		}
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		notices = append(notices, content...)
		notices = append(notices, '\n')
	}
	return notices, err
}
