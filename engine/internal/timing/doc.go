// Package timing loads a pulsar: it finds the tables, computes the geometry of the TOAs, and binds them to a model.
//
// Package engine declares its Data, Model and Pulsar with these as their underlying types, as in
// "type Pulsar timing.Pulsar". Such a type has none of the methods here, and the fields are not exported,
// so the public API shows nothing of this package. An alias would show all of it. Code that may import this
// package converts the pointer, either way, with no copy and no state in between:
//
//	dataset := (*timing.Pulsar)(p).Dataset()
//
// No value changes once it is made, and a caller must not alter what a method returns.
package timing
