package wat

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
)

// valueTypes and opcodes have the codes of the binary format.
var valueTypes = map[string]byte{"i32": 0x7f, "f64": 0x7c, "v128": 0x7b}

var opcodes = map[string]string{
	"block": "\x02", "loop": "\x03", "br": "\x0c", "br_if": "\x0d",
	"local.get": "\x20", "local.set": "\x21", "local.tee": "\x22",
	"i32.const": "\x41", "i32.eqz": "\x45", "i32.lt_u": "\x49", "i32.add": "\x6a", "i32.sub": "\x6b", "i32.mul": "\x6c",
	"i32.load": "\x28", "f64.load": "\x2b", "f64.store": "\x39", "f64.add": "\xa0", "f64.mul": "\xa2",
	"v128.load": "\xfd\x00", "v128.load64_splat": "\xfd\x0a", "v128.store": "\xfd\x0b", "v128.const": "\xfd\x0c",
	"v128.and": "\xfd\x4e", "f64x2.splat": "\xfd\x14", "f64x2.extract_lane": "\xfd\x21",
	"f64x2.add": "\xfd\xf0\x01", "f64x2.mul": "\xfd\xf2\x01",
}

const (
	opEnd          = 0x0b
	opCallIndirect = 0x11
	noResult       = 0x40
	alignedToFour  = 2 // as a power of two; it is only a hint
)

// function is an exported function.
type function struct {
	name                    string
	params, results, locals []byte   // their types
	variables               []string // the names of the params, and then the locals
	labels                  []string // of the open blocks, the innermost first
	code                    []byte
}

func readFunction(n node) (*function, error) {
	f := &function{}
	for _, item := range n.items[1:] {
		var err error
		switch item.head() {
		case "export":
			f.name = strings.Trim(item.items[len(item.items)-1].word, `"`)
		case "param":
			err = f.declare(&f.params, item)
		case "result":
			err = f.declare(&f.results, item)
		case "local":
			err = f.declare(&f.locals, item)
		default:
			err = f.assemble(item)
		}
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *function) declare(types *[]byte, n node) error {
	valueType, known := valueTypes[n.items[len(n.items)-1].word]
	if !known {
		return n.errorf("the type is not known")
	}
	*types = append(*types, valueType)
	if n.head() != "result" {
		f.variables = append(f.variables, n.items[1].word)
	}
	return nil
}

// assemble appends a folded instruction: (name word… (operand)…).
func (f *function) assemble(n node) error {
	name := n.head()
	opcode, known := opcodes[name]
	if !known {
		return n.errorf("the instruction %q is not known", name+n.word)
	}
	var words []string
	operands := n.items[1:]
	for ; len(operands) > 0 && operands[0].word != ""; operands = operands[1:] {
		words = append(words, operands[0].word)
	}
	word := strings.Join(words, " ")

	isBlock := name == "block" || name == "loop"
	if isBlock {
		f.code = append(f.code, opcode[0], noResult)
		f.labels = slices.Insert(f.labels, 0, word)
	}
	for _, operand := range operands {
		if err := f.assemble(operand); err != nil {
			return err
		}
	}
	if isBlock {
		f.code = append(f.code, opEnd)
		f.labels = f.labels[1:]
		return nil
	}
	immediate, ok := f.immediate(name, word)
	if !ok {
		return n.errorf("%s cannot take %q", name, word)
	}
	f.code = slices.Concat(f.code, []byte(opcode), immediate)
	return nil
}

// immediate encodes the words that follow an instruction's name.
func (f *function) immediate(name, word string) (encoded []byte, ok bool) {
	indexIn := func(names []string) ([]byte, bool) {
		i := slices.Index(names, word)
		return unsigned(i), i >= 0
	}
	switch name {
	case "local.get", "local.set", "local.tee":
		return indexIn(f.variables)
	case "br", "br_if":
		return indexIn(f.labels)
	case "f64x2.extract_lane":
		return indexIn([]string{"0", "1"})
	case "v128.const":
		return make([]byte, 16), word == "f64x2 0 0"
	case "i32.const":
		value, err := strconv.ParseUint(word, 10, 31)
		return Signed(int(value)), err == nil
	case "i32.load", "f64.load", "f64.store", "v128.load", "v128.store", "v128.load64_splat":
		offset, err := strconv.ParseUint(strings.TrimPrefix(word, "offset="), 10, 31)
		return append([]byte{alignedToFour}, unsigned(int(offset))...), err == nil || word == ""
	}
	return nil, word == ""
}

func unsigned(n int) []byte { return binary.AppendUvarint(nil, uint64(n)) }

// Signed writes a number that is not negative as a signed LEB128, whose last byte has the sign in bit 6.
func Signed(n int) (encoded []byte) {
	for ; n >= 0x40; n >>= 7 {
		encoded = append(encoded, byte(n)|0x80)
	}
	return append(encoded, byte(n))
}
