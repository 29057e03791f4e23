// Package link reads and writes the fragment of the page's address:
//
//	v1/lesson/NAME[/STEP]
//	v1/exercise/PAYLOAD
//	v1/class/PAYLOAD
//	v1/work/PAYLOAD
//	v1/exhibit[/NAME]
//
// "embed/" may follow the version, but for an exhibit.
// A payload is base64url, and has a checksum,
// so that a link that was cut short is refused and does not open something else.
package link

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"tactus/internal/base/text"
)

// Version is that of the links that String writes, and the latest that Parse reads.
const Version = 1

// Limits on a link.
const (
	Comfortable = 8000    // characters; mail and course pages may cut a longer one
	MaxLength   = 65536   // characters that Parse accepts
	MaxWork     = 1 << 20 // bytes, unpacked
	MaxName     = 80      // characters in a student's name
	MaxRoster   = 500     // students
	maxLesson   = 60
)

// FirstExhibit is the Exhibit of a link that names none.
const FirstExhibit = "*"

// Link leads to a lesson, an exhibit, an exercise or a piece of work. An embedded one may lead to none.
type Link struct {
	Embed    bool
	Lesson   string
	Step     int    // from 1; 0 if it has no number
	StepName string // in place of a number
	Exhibit  string
	Exercise *Exercise
	Work     []byte // as in a work file
}

// Exercise determines a mystery pulsar for each student.
type Exercise struct {
	Key     string   `json:"key"` // a digest of the teacher's seed
	Level   string   `json:"level"`
	Effects []string `json:"effects,omitempty"`
	Student string   `json:"student,omitempty"` // if empty, the page asks
	Roster  []string `json:"roster,omitempty"`  // the names to pick from
}

// SameClass reports whether another exercise, which may be nil, gives each name the same pulsar.
func (e *Exercise) SameClass(other *Exercise) bool {
	return other != nil && e.Key == other.Key && e.Level == other.Level && slices.Equal(e.Effects, other.Effects)
}

// Folded normalises capitals and spacing, which do not matter in a name or a seed.
func Folded(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// Errors that Parse returns, to follow "That link could not be opened:".
var (
	ErrForeign = errors.New("what follows its # is not a link of Tactus")
	ErrDamaged = errors.New("it is damaged, or was cut short. Copy the whole of it, or ask for it again")
	ErrLater   = errors.New("it comes from a newer version of Tactus. Reload the page, " +
		"or ask whoever hosts it to update it")
	ErrTooLong = errors.New("it holds more than a link may. Ask for the work as a file")
)

var encoding = base64.RawURLEncoding.Strict()

// String returns the fragment, without its #.
func (l Link) String() string {
	parts := []string{"v" + strconv.Itoa(Version)}
	if l.Embed {
		parts = append(parts, "embed")
	}
	switch {
	case l.Lesson != "":
		parts = append(parts, "lesson", l.Lesson)
		if l.Step > 0 {
			parts = append(parts, strconv.Itoa(l.Step))
		} else if l.StepName != "" {
			parts = append(parts, l.StepName)
		}
	case l.Exhibit == FirstExhibit:
		parts = append(parts, "exhibit")
	case l.Exhibit != "":
		parts = append(parts, "exhibit", l.Exhibit)
	case l.Exercise != nil && l.Exercise.Roster != nil:
		text, _ := json.Marshal(l.Exercise) // which has only strings
		parts = append(parts, "class", pack(text))
	case l.Exercise != nil:
		text, _ := json.Marshal(l.Exercise) // which has only strings
		payload := binary.BigEndian.AppendUint32(text, crc32.ChecksumIEEE(text))
		parts = append(parts, "exercise", encoding.EncodeToString(payload))
	case l.Work != nil:
		parts = append(parts, "work", pack(l.Work))
	}
	return strings.Join(parts, "/")
}

func pack(data []byte) string {
	var packed bytes.Buffer // writing to which cannot fail
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return encoding.EncodeToString(packed.Bytes())
}

// Parse reads a fragment, without its #.
func Parse(fragment string) (l Link, err error) {
	head, rest, _ := strings.Cut(fragment, "/")
	digits, versioned := strings.CutPrefix(head, "v")
	switch version, ok := positive(digits); {
	case !versioned || !ok:
		return Link{}, ErrForeign
	case version > Version:
		return Link{}, ErrLater
	case len(fragment) > MaxLength:
		return Link{}, ErrTooLong
	}
	kind, rest, _ := strings.Cut(strings.TrimSuffix(rest, "/"), "/")
	l.Embed = kind == "embed"
	if l.Embed {
		kind, rest, _ = strings.Cut(rest, "/")
	}
	switch {
	case kind == "lesson":
		err = l.parseLesson(rest)
	case kind == "exhibit" && !l.Embed && (rest == "" || IsName(rest)):
		l.Exhibit = cmp.Or(rest, FirstExhibit)
	case kind == "exercise":
		l.Exercise, err = parseExercise(rest)
	case kind == "class":
		l.Exercise, err = parseClass(rest)
	case kind == "work":
		l.Work, err = unpack(rest)
	case kind != "" || rest != "" || !l.Embed:
		err = ErrDamaged
	}
	if err != nil {
		return Link{}, err
	}
	return l, nil
}

// positive reads 1, 2, 3 and so on, written plainly.
func positive(text string) (int, bool) {
	n, err := strconv.Atoi(text)
	return n, err == nil && n > 0 && strconv.Itoa(n) == text
}

// IsName reports whether a link can name a lesson so: with small letters, digits and dashes.
func IsName(name string) bool {
	return name != "" && len(name) <= maxLesson && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789-") == ""
}

// IsStepName reports whether a link can name a step so. It starts with a letter, to tell it from a number.
func IsStepName(name string) bool { return IsName(name) && name[0] >= 'a' }

func (l *Link) parseLesson(text string) error {
	name, step, hasStep := strings.Cut(text, "/")
	number, numbered := positive(step)
	switch {
	case !IsName(name):
		return ErrDamaged
	case numbered:
		l.Step = number
	case IsStepName(step):
		l.StepName = step
	case hasStep:
		return ErrDamaged
	}
	l.Lesson = name
	return nil
}

func parseExercise(text string) (*Exercise, error) {
	data, err := encoding.DecodeString(text)
	end := len(data) - crc32.Size
	if err != nil || end < 0 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, ErrDamaged
	}
	return decodeExercise(data[:end])
}

// parseClass reads an exercise that is packed, since it has a roster.
func parseClass(text string) (*Exercise, error) {
	data, err := unpack(text)
	if err != nil {
		return nil, err
	}
	return decodeExercise(data)
}

func decodeExercise(data []byte) (*Exercise, error) {
	// A field that this version lacks would have changed the pulsar.
	e := new(Exercise)
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(e)
	_, mistyped := errors.AsType[*json.UnmarshalTypeError](err)
	unknownField := err != nil && !mistyped && json.Valid(data) // that error has no type of its own
	switch {
	case unknownField:
		return nil, ErrLater
	case err != nil || e.Key == "" || e.Level == "" || isTooLong(e.Student):
		return nil, ErrDamaged
	case len(e.Roster) > MaxRoster || slices.ContainsFunc(e.Roster, isTooLong):
		return nil, ErrDamaged
	}
	if len(e.Roster) == 0 {
		e.Roster = nil
	}
	if len(e.Effects) == 0 {
		e.Effects = nil
	}
	return e, nil
}

func isTooLong(name string) bool { return utf8.RuneCountInString(name) > MaxName }

func unpack(encoded string) ([]byte, error) {
	packed, err := encoding.DecodeString(encoded)
	if err != nil {
		return nil, ErrDamaged
	}
	work, err := text.Gunzip(packed, MaxWork)
	switch {
	case errors.Is(err, text.ErrTooLarge):
		return nil, ErrTooLong
	case err != nil || len(work) == 0:
		return nil, ErrDamaged
	}
	return work, nil
}
