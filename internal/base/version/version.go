// Package version names this build of Tactus.
package version

import "runtime/debug"

// Number is the release that this source is, or is to become.
const Number = "0.2.0"

// revision is set through the linker by a build that leaves out Go's own note of the commit.
var revision string

// String returns Number, followed by the commit if that is known: "0.2.0+5f3a9c1e20b4", with
// ".modified" at the end if the source differed from it.
func String() string {
	info, _ := debug.ReadBuildInfo()
	return describe(revision, info)
}

func describe(commit string, info *debug.BuildInfo) string {
	if commit == "" && info != nil && !isOtherModule(info) {
		settings := map[string]string{}
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
		commit = Commit(settings["vcs.revision"], settings["vcs.modified"] == "true")
	}
	if commit == "" {
		return Number
	}
	return Number + "+" + commit
}

// isOtherModule reports whether another module built Tactus in, so that the commit is that module's.
func isOtherModule(info *debug.BuildInfo) bool {
	for _, dependency := range info.Deps {
		if dependency.Path == "tactus" {
			return true
		}
	}
	return false
}

// Commit words a commit's hash as it stands in a version.
func Commit(hash string, modified bool) string {
	hash = hash[:min(len(hash), 12)]
	if modified && hash != "" {
		return hash + ".modified"
	}
	return hash
}
