package rewrite

import (
	"bytes"
	"testing"
)

func TestNearSegmentsAreJoined(t *testing.T) {
	const header, other = "\x00asm\x01\x00\x00\x00", "\x05\x03\x01\x00\x01"
	// "ab" at 64, "c" at 68, and "d" at 8192.
	const apart = "\x0b\x18\x03" + "\x00\x41\xc0\x00\x0b\x02ab" + "\x00\x41\xc4\x00\x0b\x01c" + "\x00\x41\x80\xc0\x00\x0b\x01d"
	const together = "\x0b\x14\x02" + "\x00\x41\xc0\x00\x0b\x05ab\x00\x00c" + "\x00\x41\x80\xc0\x00\x0b\x01d"
	module := []byte(header + other + apart)
	got, err := Module(module)
	if err != nil || !bytes.Equal(got, []byte(header+other+together)) {
		t.Errorf("the module became %q, %v", got, err)
	}
	if _, err := Module(module[:len(module)-1]); err == nil {
		t.Error("a module that is cut short was taken")
	}
}
