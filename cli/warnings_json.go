package cli

import "tactus/engine/diag"

// The names in these documents are promised to scripts: add to them, but change none.

type warningJSON struct {
	diag.Warning
	Advice string `json:"advice,omitempty"`
}

// doubtsJSON opens a document.
type doubtsJSON struct {
	Doubtful bool          `json:"doubtful"` // some warning is serious
	Warnings []warningJSON `json:"warnings"` // the most severe first
}

func doubtsDocument(warnings diag.Warnings) doubtsJSON {
	document := doubtsJSON{Doubtful: len(warnings.Serious()) > 0, Warnings: []warningJSON{}}
	for _, w := range warnings.Ranked() {
		document.Warnings = append(document.Warnings, warningJSON{w, advice(w.Code)})
	}
	return document
}
