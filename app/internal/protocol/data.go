package protocol

import "tactus/app/internal/document"

// The calls about data tables, which the toolbox answers.
const (
	ListTables Op[document.Tables, []TableRow] = "tables"
	ChangeData Op[DataChange, Opened]          = "data"
)

// TableRow is one table in use, ready to show.
type TableRow struct {
	Name, Detail, Source, Last, Note string
	Attention                        bool // it cannot be read
}

// DataChange adds a site, or else fetches the latest tables.
type DataChange struct {
	Work document.Work

	AddSite               bool
	Site, Clock, Position string

	ClockURL, IERSURL, Skip string // each may be empty
}
