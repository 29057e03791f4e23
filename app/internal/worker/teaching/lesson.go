package teaching

// These types are the format of a lesson's file, which docs/lesson-files.md describes.

// lessonVersion is the latest. Version 2 only adds fields, and hides the controls that a view does not ask for.
const lessonVersion = 2

type lesson struct {
	Version int
	Title   string
	Summary string
	Minutes int
	Idle    int // s without a touch, after which an exhibit starts again
	Data    map[string]*source
	Steps   []*step

	name    string // in links; empty for an exercise or an exhibit
	number  int
	exhibit bool
}

// source is where some TOAs come from: an example, or a simulation.
type source struct {
	About   string // follows "Real data." or "Simulated data."
	Example string

	Truth   []string // par lines
	Observe []campaign
	Seed    uint64

	Model []string // the student's first; by default the truth, or the example's

	outliers map[int]float64 // seconds to add, by TOA
}

// campaign is observations at even intervals, each with a TOA at every frequency.
type campaign struct {
	Site        string
	Start       float64 // MJD
	Every       float64 // days
	Count       int
	Frequencies []float64 // MHz
	Error       float64   // µs
}

type step struct {
	Name  string // in links
	Was   []int  // the numbers, in the lesson's first edition, of the steps whose ideas it has
	Title string
	Data  string // starts afresh with this source; otherwise the last step's pulsar goes on
	Setup []action
	View  *view // by default the last step's
	Panel string
	Point []string

	Text     []string
	Drawing  string
	Scene    *setting
	Predict  *prediction
	Task     string
	Sounds   []sound
	Sliders  []slider
	Switches []toggle
	Ticks    []tickBox
	Buttons  []button
	Trials   []string
	Readouts [][2]string
	Question *question
	Choices  []choice

	Check    []condition
	Hints    []string
	Result   []string // shown once the step is passed
	Solution []action // what the task asks for, by which a link reaches the later steps

	card bool // an exhibit's first or last, whose task is only the label of its button
}

// setting asks for a scene.
type setting struct {
	Name         string
	Show, Reveal []string // its parts: from the start, and once the step is done
	Alone        bool     // without the residual plot
}

// prediction is asked for before the task. Any choice is taken, and is answered with the step's result.
type prediction struct {
	Ask     string
	Blind   bool // the residual plot is covered until then
	Choices []choice
}

// view is the plot, and the controls of the workbench that stay beside it.
type view struct {
	plotSettings
	Show []string
}

// plotSettings has the JSON names of the page's.
type plotSettings struct {
	Axis   string  `json:"axis,omitempty"`
	Colour string  `json:"colour,omitempty"`
	Turns  bool    `json:"turns,omitempty"`
	Reach  float64 `json:"reach,omitempty"`
}

type sound struct {
	Label  string
	Slower float64 // 0 for the true rate
}

// markedDate is the parameter of a slider that moves a mark on the plot, and the drawing.
const markedDate = "date"

// slider sets a parameter to its value or, if it has a Scale, adds that multiple of its value.
type slider struct {
	Parameter, Label, Unit string
	Grip                   string // the name of the thing that is dragged in the scene
	From, To, Step, Scale  float64
}

// tickBox chooses whether a parameter is fitted.
type tickBox struct{ Parameter, Label string }

type toggle struct{ Correction, Label string }

// button runs a command of the workbench.
type button struct{ Command, Label string }

// question asks for a number, which must be within some distance of a quantity. Both are in the Unit.
type question struct {
	Label, Unit string
	Quantity    string
	Within      float64
}

type choice struct {
	Text, Reply string
	Right       bool
}

// action changes the pulsar. The parts that are set are done in this order.
type action struct {
	Remove, Add  []string
	Set          map[string]string
	Shift        map[string]float64
	Slide        map[string]float64 // in the units of the step's sliders
	Only         *[]string          // the parameters to tick, and no others
	Tick, Untick []string
	Range        *[2]float64
	Off, On      []string
	Glitch       float64 // an MJD at which to try one
	Orbit        float64 // a period to try, in days
	Fit          bool
	Date         float64
	Axis         string
	Answer       *float64 // to the step's question
}

// condition is something that the student's work must meet. Every part that is set must hold.
type condition struct {
	That         string // a quantity
	Above, Below *float64
	Fitted       []string // ticked, and the last fit still holds
	Held         []string // not ticked
	Near         []string // consistent with the truth
	On           []string
	Axis         string
	Heard        bool
	Else         string // what to say if it does not hold
}

// origin returns the last step, up to the given one, that starts afresh.
func (l *lesson) origin(index int) int {
	for l.Steps[index].Data == "" {
		index--
	}
	return index
}

func (l *lesson) source(index int) *source { return l.Data[l.Steps[l.origin(index)].Data] }

func (l *lesson) view(index int) view {
	for ; index >= 0; index-- {
		if v := l.Steps[index].View; v != nil {
			return *v
		}
	}
	return view{}
}
