package update

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"tactus/engine/diag"
)

// recipe says how a file of the IPTA's repository becomes a table here.
type recipe struct {
	path, name string
	site       string  // of a file in tempo1's format, which names no clocks
	from       float64 // the MJD of its first real row, if a sentinel would hide another table's
	optional   bool    // the repository's index does not promise it
}

const (
	tempo2Folder = "T2runtime/clock/"
	maxTables    = 1000
)

// specialRecipes returns the recipes that differ from taking a table as it is.
func specialRecipes() []recipe {
	return []recipe{
		// The observatory's own file. The repository's gbt2gps.clk is years behind it.
		{path: "tempo/clock/time_gbt.dat", name: "gbt2gps.clk", site: "GBT"},
		{path: "tempo/clock/time_fast.dat", name: "fast2gps.clk", site: "FAST"},
		{path: tempo2Folder + "mk2utc_observatory.clk", name: "mk2utc.clk"},
		{path: tempo2Folder + "pks2gps.clk", name: "pks2gps.clk", from: 50844},
	}
}

// unlisted names the tables that tempo2 uses, and that the repository holds but leaves out of its
// index. They serve TOAs from before GPS, Jodrell Bank's lesser telescopes, and older time scales.
func unlisted() []string {
	return strings.Fields(`aus2utc.clk gb1402nist.clk gb8532nist.clk ncy2gps.clk obspm2utc.clk pks2tid.clk tid2nist.clk
		jb422jb.clk jb422jbafb.clk jbafb2gps.clk jbafb2utc.clk jbm42gps.clk jbmk22jb.clk
		jbmk2dfb2jbdfb.clk jbmk2roach2jbroach.clk nist2tai.clk nist2utc.clk ptb2tai.clk tai2tt_bipm2004ext.clk`)
}

// isVariant reports whether a table is another version of one that is current or built in.
// The repository's ao2nist.clk keeps an offset of 818.8 µs that tempo1 and PINT take off.
func isVariant(name string) bool {
	return name == "ao2nist.clk" || strings.HasSuffix(name, "_tempo2.clk") || strings.HasPrefix(name, "gps2utc_")
}

// parseIndex chooses among the rows of "path, days between updates, oldest valid date". It
// takes any table in tempo2's format that it does not know, so new sites need no new release.
func parseIndex(pos diag.Pos, text string) ([]recipe, error) {
	var paths []string
	for line := range strings.Lines(text) {
		pos.Line++
		words := strings.Fields(line)
		if len(words) == 0 || words[0][0] == '#' {
			continue
		}
		isWhole := len(words) >= 3 && strings.HasSuffix(line, "\n")
		hasPath := fs.ValidPath(words[0]) && strings.Contains(words[0], "/")
		if !isWhole || !hasPath {
			return nil, pos.Errorf("expected a path, an interval and a date, as in the index of the IPTA's repository")
		}
		paths = append(paths, words[0])
		if len(paths) > maxTables {
			return nil, pos.Errorf("the index lists over %d files", maxTables)
		}
	}
	recipes := slices.DeleteFunc(specialRecipes(), func(r recipe) bool { return !slices.Contains(paths, r.path) })
	take := func(name string, optional bool) {
		if !slices.ContainsFunc(recipes, func(r recipe) bool { return r.name == name }) {
			recipes = append(recipes, recipe{path: tempo2Folder + name, name: name, optional: optional})
		}
	}
	for _, file := range paths {
		folder, name := path.Split(file)
		renamed := slices.ContainsFunc(specialRecipes(), func(r recipe) bool { return r.path == file })
		isTable := folder == tempo2Folder && path.Ext(name) == ".clk" && isPlainName(name)
		fromIERS := name == leapTable || name == nistLeapTable
		if isTable && !isVariant(name) && !renamed && !fromIERS {
			take(name, false)
		}
	}
	if !slices.Contains(paths, tempo2Folder+gpsTable) {
		return nil, fmt.Errorf("%s: it does not list %s, so it is not the index of the IPTA's repository",
			pos.File, gpsTable)
	}
	for _, name := range unlisted() {
		take(name, true)
	}
	return recipes, nil
}

// isPlainName reports whether a name is safe as a file's on any system, and as a word in a table.
func isPlainName(name string) bool {
	const allowed = "abcdefghijklmnopqrstuvwxyz0123456789_-+."
	return name != "" && len(name) <= 100 && name[0] != '.' && strings.Trim(strings.ToLower(name), allowed) == ""
}
