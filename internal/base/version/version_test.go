package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	const hash = "5f3a9c1e20b4aaaaaaaaaaaaaaaaaaaaaaaaaaaa"
	built := func(modified string) *debug.BuildInfo {
		return &debug.BuildInfo{Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: hash}, {Key: "vcs.modified", Value: modified}}}
	}
	outside := built("false")
	outside.Deps = []*debug.Module{{Path: "tactus"}}
	for _, c := range [][2]string{
		{describe("", outside), ""},
		{describe("", nil), ""},
		{describe("", &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}), ""},
		{describe("", built("false")), "+5f3a9c1e20b4"},
		{describe("", built("true")), "+5f3a9c1e20b4.modified"},
		{describe("linked", built("true")), "+linked"},
	} {
		if c[0] != Number+c[1] {
			t.Errorf("the version is %s, want %s", c[0], Number+c[1])
		}
	}
}
