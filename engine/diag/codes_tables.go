package diag

// The codes of warnings about the data tables.
const (
	ClockMissing     Code = "clock-missing"      // no table links a site's clock to UTC, at some dates or all
	ClockStandIn     Code = "clock-stand-in"     // another time scale stands in for the one that CLK names
	EphemerisStandIn Code = "ephemeris-stand-in" // another ephemeris stands in for the one that EPHEM names
)
