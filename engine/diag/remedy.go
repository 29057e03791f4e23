package diag

// Remedy names what would remove the cause of a warning. Each face words it: the command
// as a flag or a command, and the page as a button.
type Remedy string

// The remedies.
const (
	UpdateData   Remedy = "update-data"    // fetch the latest clock and Earth-orientation tables
	AddClock     Remedy = "add-clock"      // supply a clock table that no update holds
	AddEphemeris Remedy = "add-ephemeris"  // supply a planetary ephemeris
	ReadAsTempo1 Remedy = "read-as-tempo1" // take tempo1's defaults for the par file
	ReadAsTDB    Remedy = "read-as-tdb"    // take the par file's values to be in TDB
	IndentTOAs   Remedy = "indent-toas"    // indent the TOAs whose names start with C
)

// With returns w with a remedy.
func (w Warning) With(remedy Remedy) Warning {
	w.Remedy = remedy
	return w
}
