package document

// Lesson is a student's place in a lesson or an exercise. It belongs to the
// pulsar, so that undo and a reload take the place and the model back together.
type Lesson struct {
	Link   string `json:"link"` // the one that it was opened by
	Title  string `json:"title"`
	Step   int    `json:"step"`             // from 0
	Passed uint32 `json:"passed,omitempty"` // a bit for each step
	Back   string `json:"back,omitempty"`   // the session that was open before

	Edition int    `json:"edition,omitempty"` // that Step and Passed count in; 0 for a lesson's first
	Dials   string `json:"dials,omitempty"`   // the sliders that are not the model's, as a URL's query

	// These are of the present step.
	Done      bool    `json:"done,omitempty"`
	Hints     int     `json:"hints,omitempty"`     // how many have been shown
	Predicted int     `json:"predicted,omitempty"` // the choice that was made, from 1
	Heard     bool    `json:"heard,omitempty"`
	Answer    string  `json:"answer,omitempty"` // the last that was given
	Date      float64 `json:"date,omitempty"`   // the MJD that is marked on the plot
}
