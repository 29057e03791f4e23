package psrfits

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/vec"
	"tactus/internal/base/format"
)

// Identity is what a file says of its pulsar. Either part may be unknown.
type Identity struct {
	Name   string
	Period float64 // s
}

// Identity returns the archive's pulsar.
func (a *Archive) Identity() Identity { return Identity{a.Pulsar, a.Period} }

// MayBe reports whether two may be one pulsar. That has several names, such as B1855+09 and J1857+0943,
// so the same period will do.
func (id Identity) MayBe(other Identity) bool {
	const doppler = 2e-3 // twice the speed of the fastest orbits, over that of light
	ours, theirs := plainName(id.Name), plainName(other.Name)
	if ours == theirs && ours != "" {
		return true
	}
	if id.Period > 0 && other.Period > 0 {
		return math.Abs(id.Period/other.Period-1) < doppler && !namesDiffer(ours, theirs)
	}
	return strings.HasPrefix(ours, theirs) || strings.HasPrefix(theirs, ours) || areOldAndNewNames(ours, theirs)
}

// String gives the name and the period, for a message.
func (id Identity) String() string {
	name := cmp.Or(id.Name, "a pulsar with no name")
	if id.Period == 0 {
		return name
	}
	return name + " (period " + format.Duration(id.Period) + ")"
}

// plainName turns "PSR J0437-4715_R" into "0437-4715".
func plainName(name string) string {
	name, _, _ = strings.Cut(strings.ToUpper(name), "_R")
	return strings.TrimLeft(strings.TrimPrefix(name, "PSR"), " _JB")
}

// namesDiffer reports whether two names give right ascensions further apart than precession could put them.
func namesDiffer(a, b string) bool {
	const most, day = 10, 24 * 60 // minutes
	var hours, minutes [2]int
	for i, name := range []string{a, b} {
		if _, err := fmt.Sscanf(name, "%2d%2d", &hours[i], &minutes[i]); err != nil {
			return false
		}
	}
	gap := math.Remainder(float64(60*(hours[0]-hours[1])+minutes[0]-minutes[1]), day)
	return math.Abs(gap) > most
}

// areOldAndNewNames reports whether a name in degrees, as of B1950, and one in minutes of arc are of one place.
func areOldAndNewNames(a, b string) bool {
	var degrees [2]int
	var hasMinutes [2]bool
	for i, name := range []string{a, b} {
		var hoursAndMinutes, minutes int
		read, _ := fmt.Sscanf(name, "%4d%3d%2d", &hoursAndMinutes, &degrees[i], &minutes)
		if read < 2 {
			return false
		}
		hasMinutes[i] = read == 3
	}
	gap := degrees[0] - degrees[1]
	return hasMinutes[0] != hasMinutes[1] && max(gap, -gap) <= 1 && !namesDiffer(a, b)
}

// siteName returns the site for a TELESCOP and BACKEND that archives use, where tim files have another name.
func siteName(telescope, backend string) string {
	name := strings.ToLower(strings.ReplaceAll(telescope, " ", ""))
	switch name {
	case "jodrell", "jodrellbank", "lovell", "8": // each backend has its own clock table
		byBackend := map[string]string{"Jod": "jbdfb", "ROACH": "jbroach", "COBRA2": "jb42"}
		if site, found := byBackend[backend]; found {
			return site
		}
		return "jb"
	case "jb_mkii", "h":
		byBackend := map[string]string{"Jod": "jbmk2dfb", "ROACH": "jbmk2roach"}
		if site, found := byBackend[backend]; found {
			return site
		}
	}
	others := map[string]string{
		"greenbank": "gbt", "gb43m": "gb140", "gb140ft": "gb140", "gb85-3": "gb853", "murriyang": "pks",
		"urumqi": "ns", "tid": "tid43", "tidbinbilla": "tid43", "dss43": "tid43", "northerncross": "northern_cross",
		"molonglo": "mo", "utmost": "mo", "westerbork": "wsrt", "ugmrt": "gmrt", "shao65": "shao", "lwa": "lwa1",
		"picoveleta": "pv", "nrt": "ncy", "hartrao": "hart",
	}
	if site, found := others[name]; found {
		return site
	}
	return name
}

// Site finds the archive's observatory, by its name or else by its position.
func (a *Archive) Site(sites *earth.Sites) (*earth.Site, diag.Warnings, error) {
	const near = 1000 // m
	antenna := vec.Vec{X: a.Antenna[0], Y: a.Antenna[1], Z: a.Antenna[2]}
	placed := math.Abs(antenna.Norm()-6.37e6) < 1e5
	file := diag.Pos{File: a.Name}
	firstWord, _, _ := strings.Cut(a.Telescope, " ")
	for _, name := range []string{siteName(a.Telescope, a.Backend), siteName(firstWord, a.Backend)} {
		site, found := sites.Find(name)
		if !found {
			continue
		}
		if gap := site.ITRF.Sub(antenna).Norm(); placed && gap > near && !site.Barycentre {
			// Only a note, since some backends write the position of the telescope that they were built for.
			return site, diag.Warnings{file.Warn(diag.ArchiveDoubt,
				"the telescope %.30q is taken for the site %s, which is %.1f km from the position in the header",
				a.Telescope, site.Code, gap/1000).As(diag.Note)}, nil
		}
		return site, nil, nil
	}
	var nearest *earth.Site
	least := float64(near)
	for _, site := range sites.All() {
		if gap := site.ITRF.Sub(antenna).Norm(); placed && gap < least {
			nearest, least = site, gap
		}
	}
	if nearest == nil {
		return nil, nil, fmt.Errorf("its telescope, %.30q, is not a known site; name one with --site", a.Telescope)
	}
	return nearest, diag.Warnings{file.Warn(diag.ArchiveDoubt,
		"the telescope %.30q is taken for the site %s, which is %.0f m from it", a.Telescope, nearest.Code, least)}, nil
}
