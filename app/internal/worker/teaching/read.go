package teaching

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/worker/teaching/link"
)

const (
	lessonFolder = "lessons"
	termsFile    = "terms.json"
	maxSteps     = 32 // the bits of document.Lesson.Passed
	maxTOAs      = 5000
)

// entry is a lesson's file, which is named as "3-dispersion.json".
type entry struct {
	file, name string
	number     int
}

func listLessons(site fs.FS) ([]entry, error) { return listFolder(site, "") }

func listFolder(site fs.FS, folder string) (all []entry, err error) {
	files, err := fs.ReadDir(site, path.Join(lessonFolder, folder))
	for _, file := range files {
		if stem, isJSON := strings.CutSuffix(file.Name(), ".json"); isJSON && file.Name() != termsFile {
			digits, name, _ := strings.Cut(stem, "-")
			number, _ := strconv.Atoi(digits)
			all = append(all, entry{path.Join(folder, file.Name()), name, number})
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int { return cmp.Compare(a.number, b.number) })
	return all, err
}

// glossary gives each term's title and explanation.
type glossary map[string][2]string

func readTerms(site fs.FS) (terms glossary, err error) {
	data, err := fs.ReadFile(site, path.Join(lessonFolder, termsFile))
	if err == nil {
		err = decode(termsFile, data, &terms)
	}
	return terms, err
}

func readLesson(site fs.FS, e entry, terms glossary) (*lesson, error) {
	if e.number <= 0 || !link.IsName(e.name) {
		return nil, fmt.Errorf("%s: name the file as 8-my-lesson.json, with a number and then small letters, "+
			"digits and dashes", e.file)
	}
	data, err := fs.ReadFile(site, path.Join(lessonFolder, e.file))
	if err != nil {
		return nil, err
	}
	var head struct{ Version int }
	if json.Unmarshal(data, &head) == nil && (head.Version < 1 || head.Version > lessonVersion) {
		return nil, fmt.Errorf(`%s: its "version" is %d, and this Tactus reads 1 to %d`, e.file, head.Version, lessonVersion)
	}
	l := &lesson{name: e.name, number: e.number, exhibit: path.Dir(e.file) == exhibitFolder}
	if err := decode(e.file, data, l); err != nil {
		return nil, err
	}
	if err := l.validate(terms); err != nil {
		return nil, fmt.Errorf("%s: %w", e.file, err)
	}
	return l, nil
}
