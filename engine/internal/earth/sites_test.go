package earth

import (
	"math"
	"slices"
	"testing"
)

func TestFind(t *testing.T) {
	sites := must(ReadSites(files(
		sitesFile, "# sites\r\n-4554231.5 2816759.1 -3454036.3 PARKES pks\r\n\r\n0 1 0 COE o\r\n0 0 0 STL_BAT STL_BAT\r\n",
		"old.dat", "2390490 -5564764 1994727 ARECIBO 7 UTC # shadowed\n2390490 -5564764 1994727 PARKES old",
		aliasesFile, "pks 7 pk @ # 8\nlost 9\n",
	)))
	for name, want := range map[string]string{
		"Parkes": "pks", "PKS": "pks", "7": "pks", "arecibo": "7", "old": "old",
		"@": "@", "BAT": "@", "ssb": "@", "coe": "coe", "0": "coe", "o": "coe",
		"8": "", "9": "", "stl_bat": "",
	} {
		if site, ok := sites.Find(name); ok != (want != "") || ok && site.Code != want {
			t.Errorf("Find(%q) = %+v, want code %q", name, site, want)
		}
	}
	if all := sites.All(); all[2].Clock != "UTC(pks)" || all[3].Clock != "UTC" {
		t.Errorf("clocks %s and %s", all[2].Clock, all[3].Clock)
	}
}

func TestBadSites(t *testing.T) {
	for text, want := range map[string]string{
		"\n1 2 3 NAME":                  "observatories.dat:2: expected x, y and z",
		"1 2,5 3 NAME code":             "\"2,5\" is not a coordinate",
		"382546.3 795022.9 893.7 GB gb": "latitude, longitude and height",
	} {
		_, err := ReadSites(files(sitesFile, text))
		expectError(t, err, want)
	}
}

// The values are those of ERFA's gc2gd.
func TestGeodetic(t *testing.T) {
	site := builtInSite(t, "hart")
	if math.Abs(site.Latitude-(-0.4518614146682214)) > 1e-12 || math.Abs(site.Longitude-0.4832012557474864) > 1e-12 || math.Abs(site.Height-1415.7162013276754) > 1e-6 {
		t.Errorf("got %+v", site)
	}
}

func TestBuiltInSites(t *testing.T) {
	for alias, code := range map[string]string{
		"1": "gbt", "3": "ao", "6": "vla", "7": "pks", "8": "jb", "a": "gb140", "f": "ncy", "g": "eff", "i": "wsrt",
		"GB": "gbt", "arecibo": "ao", "nuppi": "ncyobs", "most": "mo", "la_palma": "lap",
		"IE613HBA": "ielfrhba", "PL610LBA": "bolfrlba", "PL611LBH": "lalfrlbh", "PL612HBA": "balfrhba",
		"LV614LBA": "irlfrlba", "NRAO20": "gb20", "mkiii": "jbmk3", "j": "jbmk3", "l": "darnhall", "arecebo": "ao",
	} {
		if site := builtInSite(t, alias); site.Code != code || site.Clock != "UTC("+code+")" {
			t.Errorf("%s is %+v, want %s", alias, site, code)
		}
	}
	for _, site := range must(ReadSites(builtIn("observatory"))).All() {
		// These old positions lie 400 m underground, in tempo2 and PINT alike.
		underground := []string{"jbm4", "jb42", "tabley", "darnhall", "knockin", "defford", "cam"}
		// And these are mistyped there, by 3,450 km and 37 km.
		mistyped := []string{"jbmk3", "hamburg"}
		if site.misplaced() != slices.Contains(append(underground, mistyped...), site.Code) {
			t.Errorf("%s has a height of %.0f m", site.Name, site.Height)
		}
	}
}

func FuzzSites(f *testing.F) {
	f.Add("-4554231.5 2816759.1 -3454036.3 PARKES pks UTC\n0 0 6e6 POLE p\n", "pks 7\n")
	f.Fuzz(func(t *testing.T, rows, aliases string) {
		sites, err := ReadSites(files(sitesFile, rows, aliasesFile, aliases))
		if err != nil {
			return
		}
		if site, _ := sites.Find("@"); !site.Barycentre {
			t.Errorf("@ is %+v", site)
		}
		for _, site := range sites.All() {
			if math.IsNaN(site.Latitude + site.Longitude + site.Height) {
				t.Errorf("got %+v", site)
			}
		}
	})
}
