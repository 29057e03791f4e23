package cli

import (
	"log"
	"os"
	"testing"
)

// asCommand makes the test binary act as the command, for tests that need a process to kill.
const asCommand = "TACTUS_TEST_AS_COMMAND"

// TestMain keeps every test away from the user's data folder and from the public servers.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		Main()
	}
	empty, err := os.MkdirTemp("", "tactus-home")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(empty)
	os.Setenv(homeVariable, empty)
	os.Setenv(clockURLVariable, "unset:")
	os.Setenv(iersURLVariable, "unset:")
	m.Run()
}
