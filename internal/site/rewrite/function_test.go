package rewrite

import "testing"

// The functions are written out from the rules in Go's assembler. Package e2e runs a whole program in a browser.
const (
	prologue = "\x01\x01\x7f" + "\x23\x00\x21\x01"
	nop      = "\x01" // stands for a block's own work
	test     = "\x20\x01"
	ret      = "\x41\x00\x0f"
)

// countdown is a loop as Go lays it out, with its test after its body.
const countdown = prologue + "\x03\x40" + "\x02\x40\x02\x40\x02\x40\x02\x40" + "\x20\x00\x0e\x03\x00\x01\x02\x03\x0b" +
	"\x41\x02\x21\x00\x0c\x03" + "\x0b" + // 0: go to 2
	nop + "\x0b" + // 1
	test + "\x04\x40\x41\x01\x21\x00\x0c\x02\x0b" + "\x0b" + // 2: if the test holds, go to 1
	ret + // 3
	"\x0b\x00\x0b"

func TestALoopWithNoCallLosesItsDispatcher(t *testing.T) {
	const want = prologue + "\x02\x40" + "\x03\x40" +
		"\x02\x40" + test + "\x0d\x00" + "\x0c\x02" + "\x0b" + // 2, which is now first
		nop + "\x0c\x00" + // 1
		"\x0b\x0b" + ret + "\x00\x0b"
	if got := string(withDirectJumps([]byte(countdown))); got != want {
		t.Errorf("the function became\n% x, want\n% x", got, want)
	}
}

func TestAFunctionOfAnotherShapeIsLeftAlone(t *testing.T) {
	bodies := []string{prologue + ret + "\x0b", prologue + "\xfd\x0c\x0b"}
	for length := range len(countdown) {
		bodies = append(bodies, countdown[:length])
	}
	for _, body := range bodies {
		if got := string(withDirectJumps([]byte(body))); got != body {
			t.Errorf("% x became % x", body, got)
		}
	}
}
