package update

import (
	"math"
	"slices"
	"strings"
	"time"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/base/calendar"
)

// Table is a table's status, with where it was taken from.
type Table struct {
	engine.TableStatus
	LastDate string    `json:"last_date,omitempty"`
	Origin   string    `json:"origin,omitempty"` // an updated table's address, or whose a built-in one is
	Fetched  time.Time `json:"fetched,omitzero"`
}

// Status lists the tables of data, which was made with the given bundle. That may be nil.
func Status(data *engine.Data, bundle *Bundle) (tables []Table) {
	for _, status := range data.Status() {
		table := Table{TableStatus: status}
		if status.Last != 0 {
			table.LastDate = Date(status.Last)
		}
		if status.Source == "updated" && bundle != nil {
			table.Origin = bundle.Tables[status.Name].Origin
			table.Fetched = bundle.Tables[status.Name].Fetched
		} else if status.Source == "built-in" {
			table.Origin = builtInOrigin(status)
		}
		tables = append(tables, table)
	}
	return tables
}

// WorthListing leaves out each built-in table whose dates are all covered by one above it.
func WorthListing(tables []Table) []Table {
	return slices.DeleteFunc(slices.Clone(tables), func(t Table) bool {
		isSame := func(other Table) bool { return other.Kind == t.Kind && other.Name == t.Name }
		above := tables[slices.IndexFunc(tables, isSame)]
		covered := t.Last == 0 || above.First <= t.First && above.Last >= t.Last
		return t.Shadowed && t.Source == "built-in" && t.Error == "" && covered
	})
}

// Provenance says in a few words where the table is from.
func (t Table) Provenance() string {
	switch fetched := t.Fetched.Format(time.DateOnly); {
	case t.Origin == "":
		return t.Source
	case t.Fetched.IsZero():
		return t.Source + " (" + t.Origin + ")"
	case isFromIERS(t.TableStatus):
		return "IERS, " + fetched
	default:
		return "IPTA, " + fetched
	}
}

// Note says what a reader of the table's dates should know, if anything.
func (t Table) Note() string {
	switch {
	case t.Error != "":
		return "cannot be read"
	case t.Shadowed && t.Kind == "clock":
		return "only where the one above has no rows"
	case t.Shadowed:
		return "not used"
	case t.PredictedTo != 0:
		return "predicted to " + Date(t.PredictedTo)
	case t.Kind == "clock" && t.Last == 0:
		return "no readings"
	case t.Steps:
		return "steps only"
	}
	return ""
}

// builtInOrigin is the short form of the credits in ephem-slim.
func builtInOrigin(table engine.TableStatus) string {
	switch {
	case isFromIERS(table):
		return "IERS"
	case table.Kind == "clock" && isFromBIPM(table.Name):
		return "BIPM"
	case table.Kind == "clock":
		return "observatory"
	case table.Name == "FB90":
		return "ERFA"
	}
	return "JPL"
}

func isFromIERS(table engine.TableStatus) bool {
	return table.Kind == "earth" || table.Name == leapTable || table.Name == nistLeapTable
}

func isFromBIPM(table string) bool {
	return slices.ContainsFunc([]string{"gps", "tai2", "nist2", "ptb2", "aus2"}, func(prefix string) bool {
		return strings.HasPrefix(table, prefix)
	})
}

// Date writes the day of an MJD as 2020-01-31.
func Date(mjd float64) string {
	return calendar.Time(dd.NewMJD(math.Floor(mjd), 0)).Format(time.DateOnly)
}
