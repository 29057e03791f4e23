package document

// Lesson is a student's place in a lesson or an exercise. It belongs to the
// pulsar, so that undo and a reload take the place and the model back together.
type Lesson struct {
	Link   string `json:"link"` // the one that it was opened by
	Title  string `json:"title"`
	Step   int    `json:"step"`             // from 0
	Passed uint32 `json:"passed,omitempty"` // a bit for each step
	Back   string `json:"back,omitempty"`   // the session that was open before

	// These are of the present step.
	Done   bool    `json:"done,omitempty"`
	Hints  int     `json:"hints,omitempty"` // how many have been shown
	Heard  bool    `json:"heard,omitempty"`
	Answer string  `json:"answer,omitempty"` // the last that was given
	Date   float64 `json:"date,omitempty"`   // the MJD that is marked on the plot
}
