package diag

// The codes of warnings about the data tables, which an update of the tables may answer.
const (
	ClockOutdated     Code = "clock-outdated"      // TOAs are later than a clock table that is kept up (by its effect)
	TimeScaleOutdated Code = "time-scale-outdated" // CLK names a TT(BIPM) later than any at hand (by its effect)
	EarthOutdated     Code = "earth-outdated"      // TOAs are later than the Earth's measured orientation (by its effect)
)

// The codes of warnings about the data tables, which no update answers.
const (
	ClockMissing     Code = "clock-missing"      // no readings link a site's clock to UTC (by its effect)
	ClockStandIn     Code = "clock-stand-in"     // another time scale stands in for CLK's (by its effect)
	ClockDoubt       Code = "clock-doubt"        // a table has a caveat, or CLK_CORR_CHAIN does not serve (caution)
	EphemerisStandIn Code = "ephemeris-stand-in" // another ephemeris stands in for the one named (by its effect)
	EarthMissing     Code = "earth-missing"      // TOAs lie outside the Earth's measured orientation (by its effect)
	TableFault       Code = "table-fault"        // some rows of a table cannot be taken as they are (caution)
	TableChange      Code = "table-change"       // new tables skip, lose or revise some readings (caution)
	SiteAmbiguous    Code = "site-ambiguous"     // tempo2 means another site by this code (caution)
	SiteDoubt        Code = "site-doubt"         // a site is off the ground or lacks weather on a date (by its effect)
)
