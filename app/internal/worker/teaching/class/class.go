// Package class is a teacher's book-keeping: the choices and the roster that the browser keeps, the
// search for hand-ins among files, the comparison of their TOAs, and the register of marks.
package class

import (
	"encoding/json"
	"errors"
)

const version = 1

// Forgotten is stored in the place of a class that the teacher has removed.
const Forgotten = "null"

// Class is the teacher's form, as the browser stores it.
type Class struct {
	Version     int      `json:"version"`
	Seed        string   `json:"seed"`
	Level       string   `json:"level"`
	Effects     []string `json:"effects,omitempty"`
	Students    string   `json:"students,omitempty"` // as typed, one to a line
	NamesInLink bool     `json:"namesInLink,omitempty"`
}

// Read opens a stored class.
func Read(stored string) (Class, error) {
	var c Class
	err := json.Unmarshal([]byte(stored), &c)
	if err := unreadable(c.Version, err); err != nil {
		return Class{}, err
	}
	return c, nil
}

var errDamaged = errors.New("it is damaged")

// unreadable returns why something that was stored cannot be used, or nil.
// Package json reads its version even if other fields have changed their types.
func unreadable(storedVersion int, err error) error {
	switch {
	case storedVersion > version:
		return errors.New("it was stored by a newer version of Tactus")
	case err != nil || storedVersion < 1:
		return errDamaged
	}
	return nil
}

// String returns the class as it is stored.
func (c Class) String() string {
	c.Version = version
	stored, _ := json.Marshal(c) // which cannot fail on texts
	return string(stored)
}
