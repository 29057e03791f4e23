package update

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// Addition is a file for engine.DataOptions.Added.
type Addition struct {
	Path    string // such as "clock/pks2gps.clk"
	Content []byte
}

// Clock makes an Addition of a clock table in tempo2's format, or, if site is not empty, of
// that site's table in tempo1's. name is the file's, and site a code such as "gbt".
func Clock(name string, content []byte, site string) (Addition, error) {
	pos := diag.Pos{File: name}
	decoded := text.Decode(content)
	stem := strings.TrimSuffix(path.Base(name), path.Ext(name))
	if site != "" {
		stem = strings.ToLower(site) + "2gps"
	}
	if !isPlainName(stem) {
		return Addition{}, pos.Errorf("the name %q may have only letters, digits and the signs _ . + -", stem)
	}
	added := Addition{Path: "clock/" + stem + ".clk", Content: []byte(decoded)}
	if site == "" {
		_, err := parseClock(pos, decoded)
		_, tempo1Err := parseTempo1(pos, decoded, "any")
		if err != nil && tempo1Err == nil {
			err = pos.Errorf("this table is in tempo1's format, which names no clock: say which site it is for")
		}
		return added, err
	}
	table, err := parseTempo1(pos, decoded, strings.ToUpper(site))
	if err != nil {
		return Addition{}, err
	}
	added.Content = table.bytes()
	return added, nil
}

// Site makes an Addition of an observatory at an ITRF position in metres. Its clock is
// UTC(code) unless another is named.
func Site(name, code, clock string, itrf [3]float64) (Addition, error) {
	if !isPlainName(name) || !isPlainName(code) {
		return Addition{}, errors.New("a site's name and code may have only letters, digits and the signs _ . + -")
	}
	if strings.ContainsAny(clock, "# ") || strings.ContainsFunc(clock, isNotPrintable) {
		return Addition{}, fmt.Errorf("%q is not the name of a clock, such as UTC(GPS)", clock)
	}
	const polarRadius, equatorialRadius, slack = 6356752, 6378137, 10e3 // metres
	radius := math.Hypot(math.Hypot(itrf[0], itrf[1]), itrf[2])
	nearSurface := polarRadius-slack < radius && radius < equatorialRadius+slack
	if !nearSurface {
		const fault = "that position is %.0f km from the Earth's centre: give ITRF x, y and z in metres"
		return Addition{}, fmt.Errorf(fault, radius/1000)
	}
	row := fmt.Appendf(nil, "# x, y, z (m), name, code, clock\n%.4f %.4f %.4f %s %s %s\n",
		itrf[0], itrf[1], itrf[2], name, code, clock)
	return Addition{"observatory/" + strings.ToLower(name) + ".dat", row}, nil
}

// Ephemeris returns the path at which to add an ephemeris, whose content needs no change.
func Ephemeris(name string) (string, error) {
	if base := path.Base(name); !isPlainName(base) {
		return "", fmt.Errorf("the name %q may have only letters, digits and the signs _ . + -", base)
	}
	return "ephemeris/" + path.Base(name), nil
}

// CheckAdded has the engine read the one file in staged, which is laid out as
// engine.DataOptions.Added. It describes the table, and warns if it replaces something
// in the data in use.
func CheckAdded(builtin, staged fs.FS, inUse *engine.Data) (added engine.TableStatus, warnings []string, err error) {
	for _, table := range engine.NewData(builtin, engine.DataOptions{Added: staged}).Status() {
		if table.Error != "" {
			return table, nil, errors.New(table.Error)
		}
		if table.Source == "added" {
			added = table
		}
	}
	if names, _ := fs.Glob(staged, "ephemeris/[Ii][Nn][Pp][Oo][Pp]*"); added.Name == "" && names != nil {
		return added, nil, errors.New("INPOP's own binary form is not supported: add its SPK kernel, named *.bsp")
	}
	if added.Name == "" {
		return added, nil, errors.New("this is neither an ephemeris in JPL's binary format nor an SPK kernel named *.bsp")
	}
	if added.Kind == "site" {
		return added, replacedSites(added, inUse), nil
	}
	return added, lostDates(added, inUse.Status()), nil
}

// replacedSites warns of each name of a new site that another site had.
func replacedSites(added engine.TableStatus, inUse *engine.Data) (warnings []string) {
	const replaced = "%s meant the site %s, and now means the new one"
	code, _, _ := strings.Cut(added.Detail, ",")
	for _, name := range []string{added.Name, code} {
		if old, err := inUse.Site(name); err == nil {
			warnings = append(warnings, fmt.Sprintf(replaced, name, old.Name))
		}
	}
	return warnings
}

// lostDates warns if a new table replaces one that covers more dates.
func lostDates(added engine.TableStatus, inUse []engine.TableStatus) (warnings []string) {
	isSame := func(t engine.TableStatus) bool { return t.Kind == added.Kind && t.Name == added.Name }
	i := slices.IndexFunc(inUse, isSame)
	if i < 0 {
		return nil
	}
	old := inUse[i]
	// A clock table that is not replaced goes on serving the dates that the new one does not reach.
	replaces := added.Kind == "ephemeris" || old.Source == "added"
	coversLess := added.First > old.First || added.Last < old.Last
	if !replaces || !coversLess {
		return nil
	}
	return []string{fmt.Sprintf("it covers %s to %s, and takes the place of the %s %s, which covers %s to %s",
		Date(added.First), Date(added.Last), old.Source, added.Name, Date(old.First), Date(old.Last))}
}
