// Package earth puts an observatory in the celestial frame: where each site is
// on the Earth, how the Earth is turned at a given time, and how much its
// atmosphere delays a pulse.
package earth

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/engine/internal/vec"
)

// Site is a place at which TOAs are measured.
type Site struct {
	Name, Code string
	Clock      string  // "UTC(code)" unless the site's row names another; empty at the barycentre
	ITRF       vec.Vec // m

	Latitude, Longitude, Height float64 // on the GRS80 ellipsoid: rad north, rad east, m

	AddedIn string // the file, if it came through Sites.Add

	Barycentre bool // TOAs are already barycentric
	Geocentre  bool // TOAs are referred to the Earth's centre, and to UTC
}

// Sites is a list of observatories. It is safe for concurrent use, and callers
// must not alter the sites that it returns.
type Sites struct {
	all    []*Site
	byName map[string]*Site // by lower-case name, code and alias
	rivals map[string]Rival // by lower-case name
}

const (
	sitesFile   = "observatories.dat"
	aliasesFile = "aliases"
	rivalsFile  = "ambiguous"
)

// ReadSites reads observatories.dat, then any other *.dat, with rows of "x y z
// name code [clock]", and aliases, with rows of a code and its aliases. An alias
// outranks a name or a code, and an earlier row a later one.
func ReadSites(folder fs.FS) (*Sites, error) {
	s := &Sites{byName: map[string]*Site{}, rivals: map[string]Rival{}}
	s.add(&Site{Name: "BARYCENTRE", Code: "@", Barycentre: true}, "bat", "ssb", "barycenter")
	// One metre from the centre, as in tempo2.
	s.add(&Site{Name: "GEOCENTRE", Code: "coe", Clock: "UTC", ITRF: vec.Vec{Y: 1}, Geocentre: true}, "0", "geocenter")

	others, _ := fs.Glob(folder, "[^.]*.dat") // the pattern is well formed
	others = slices.DeleteFunc(others, func(name string) bool { return name == sitesFile })
	for _, name := range append([]string{sitesFile}, others...) {
		if err := eachRow(folder, name, s.addRow); err != nil {
			return nil, err
		}
	}
	if err := s.readAliases(folder); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err := eachRow(folder, rivalsFile, s.addRival); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return s, nil
}

// Rival is the site that tempo2 means by a name which has another meaning here.
type Rival struct {
	Code     string  // tempo2's
	Distance float64 // m
}

func (s *Sites) addRival(pos diag.Pos, words []string) error {
	if len(words) < 3 {
		return pos.Errorf("expected a name, a code and a distance in metres")
	}
	distance, _, _ := series.Number([]byte(words[2]))
	s.rivals[strings.ToLower(words[0])] = Rival{words[1], distance}
	return nil
}

// Rival reports whether tempo2 means another place by a name. A site that the user added has none.
func (s *Sites) Rival(name string) (Rival, bool) {
	site, known := s.Find(name)
	rival, ok := s.rivals[strings.ToLower(name)]
	return rival, ok && known && site.AddedIn == ""
}

// Add reads the rows of each *.dat in a folder. Their names and codes outrank all others,
// and a site that loses its code to one of them passes on its other names too.
func (s *Sites) Add(folder fs.FS) error {
	names, _ := fs.Glob(folder, "[^.]*.dat") // the pattern is well formed
	for _, name := range names {
		err := eachRow(folder, name, func(pos diag.Pos, words []string) error {
			count := len(s.all)
			if err := s.addRow(pos, words); err != nil {
				return err
			}
			if len(s.all) == count || !s.promote(s.all[count]) {
				return pos.Errorf("the barycentre and the geocentre cannot be moved, nor a site put there")
			}
			s.all[count].AddedIn = name
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// promote gives a site its name and code, unless they belong to the barycentre or the geocentre.
func (s *Sites) promote(site *Site) bool {
	for name, old := range s.byName {
		taken := strings.EqualFold(name, site.Name) || strings.EqualFold(name, site.Code)
		if taken || strings.EqualFold(old.Code, site.Code) {
			if old.Barycentre || old.Geocentre {
				return false
			}
			s.byName[name] = site
		}
	}
	return true
}

// Find looks a site up, whatever the case of the letters. The barycentre ("@",
// "bat", "ssb") and the geocentre ("coe", "0") are always known.
func (s *Sites) Find(nameCodeOrAlias string) (*Site, bool) {
	site, ok := s.byName[strings.ToLower(nameCodeOrAlias)]
	return site, ok
}

// All lists the sites in the order read.
func (s *Sites) All() []*Site { return slices.Clone(s.all) }

func (s *Sites) add(site *Site, aliases ...string) {
	s.all = append(s.all, site)
	s.name(site, append(aliases, site.Code, site.Name)...)
}

// name gives a site each of the names that is still free.
func (s *Sites) name(site *Site, names ...string) {
	for _, name := range names {
		if _, taken := s.Find(name); !taken {
			s.byName[strings.ToLower(name)] = site
		}
	}
}

func (s *Sites) addRow(pos diag.Pos, words []string) error {
	if len(words) < 5 {
		return pos.Errorf("expected x, y and z in metres, a name and a code")
	}
	var xyz [3]float64
	for i := range xyz {
		value, _, ok := series.Number([]byte(words[i]))
		if !ok || math.Abs(value) > 1e9 {
			return pos.Errorf("%q is not a coordinate in metres", words[i])
		}
		xyz[i] = value
	}
	position := vec.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}
	site := &Site{Name: words[3], Code: words[4], Clock: "UTC(" + words[4] + ")", ITRF: position}
	if len(words) > 5 {
		site.Clock = words[5]
	}
	switch {
	case strings.EqualFold(site.Name, "coe"):
		s.name(s.byName["coe"], site.Code)
	case site.ITRF == vec.Vec{}:
		// A placeholder for spacecraft, whose positions come from elsewhere.
	case math.Abs(site.ITRF.Z) < 1e4 && site.ITRF.Norm() < 0.6*equatorialRadius && site.ITRF.Norm() > 1:
		return pos.Errorf("%s seems to be given as latitude, longitude and height: give ITRF x, y and z in metres", site.Name)
	default:
		site.Latitude, site.Longitude, site.Height = geodetic(site.ITRF)
		s.add(site)
	}
	return nil
}

func (s *Sites) readAliases(folder fs.FS) error {
	aliases := map[string]*Site{}
	err := eachRow(folder, aliasesFile, func(_ diag.Pos, words []string) error {
		site, known := s.Find(words[0])
		for _, alias := range words[1:] {
			alias = strings.ToLower(alias)
			if known && aliases[alias] == nil {
				aliases[alias] = site
			}
		}
		return nil
	})
	for alias, site := range aliases {
		if old := s.byName[alias]; old == nil || !(old.Barycentre || old.Geocentre) {
			s.byName[alias] = site
		}
	}
	return err
}

// eachRow calls visit with the words of each line that has any before a "#".
func eachRow(folder fs.FS, name string, visit func(diag.Pos, []string) error) error {
	text, err := fs.ReadFile(folder, name)
	if err != nil {
		return err
	}
	pos := diag.Pos{File: name}
	for line := range bytes.Lines(series.Normalize(text)) {
		pos.Line++
		line, _, _ = bytes.Cut(line, []byte{'#'})
		if words := strings.Fields(string(line)); len(words) > 0 {
			if err := visit(pos, words); err != nil {
				return err
			}
		}
	}
	return nil
}
