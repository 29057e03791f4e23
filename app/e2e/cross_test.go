//go:build cross && !js

package e2e

import (
	"testing"

	"tactus/internal/dev/recordtest"
)

func TestRecordFromTheBrowserVerifiesOnBoth(t *testing.T) {
	recordtest.VerifyOnBoth(t, recordOfEditedFit(visitB1855(t)))
}
