package record_test

import (
	"runtime"
	"testing"

	"tactus/internal/dev/fixture"
	"tactus/internal/record"
)

// This simulated magnetar has seconds of red noise, so its residuals agree to 1 ps only if the fit
// rounds exactly as it did when the record was made. That holds the fitter's portable arithmetic.
func TestARecordOfAVeryNoisyPulsar(t *testing.T) {
	content := fixture.Read(t, "testdata", "formats", "record-red-noise.json")
	r := fixture.Must(record.Read("sample", []byte(content)))(t)
	if runtime.GOARCH != "amd64" {
		t.Skip("it was made on amd64, and a plain go build for arm64 rounds the model differently")
	}
	verify(t, r, fixture.Data(), nil, true)
}

// A fit of a young pulsar can turn the last bit into a millisecond, so no operation of the first release may change
// its order. This simulated magnetar has red and DM noise, jitter, waves and a JUMP, and Jupiter passes it.
// Its TOAs are not phase-connected, so that its fit magnifies any change.
func TestTheFirstReleaseIsRepeatedToTheLastBit(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("it was made on amd64, and a plain go build for arm64 rounds the model differently")
	}
	v := verify(t, firstRelease(t, "noisy"), fixture.Data(), nil, true)
	if v.Residual != 0 || v.Parameter != 0 {
		t.Errorf("the residuals differ by %g s, and the parameters by %g σ", v.Residual, v.Parameter)
	}
}
