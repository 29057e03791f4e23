package teaching

import (
	"io/fs"
	"strings"

	"tactus/app/internal/worker/compute"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

func findExample(site fs.FS, name string) (compute.Example, error) {
	all, err := compute.Examples(site)
	if err != nil {
		return compute.Example{}, err
	}
	var names []string
	for _, e := range all {
		if e.Files.Tim == "" { // it is of archives
			continue
		}
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return compute.Example{}, oneOf("example", name, names...)
}

func fetchExample(site fs.FS, name string) (*dataset, error) {
	e, err := findExample(site, name)
	if err != nil {
		return nil, err
	}
	d := &dataset{real: true, credit: e.Credit}
	if d.par, err = readText(site, "examples/"+e.Files.Par); err == nil {
		d.tim, err = readText(site, "examples/"+e.Files.Tim)
	}
	return d, err
}

func readText(site fs.FS, name string) (string, error) {
	data, err := fs.ReadFile(site, name)
	if err != nil || !strings.HasSuffix(name, ".gz") {
		return string(data), err
	}
	data, err = text.Gunzip(data, tim.MaxBytes)
	return string(data), err
}
