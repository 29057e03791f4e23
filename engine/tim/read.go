package tim

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/flagscan"
	"tactus/internal/base/text"
)

// Limits on a tim file and all that it includes, far above real use.
const (
	MaxBytes        = 1 << 30
	MaxLineBytes    = 1 << 20
	MaxTOAs         = 5_000_000
	MaxLines        = 2 * MaxTOAs
	MaxFiles        = 10_000
	MaxIncludeDepth = 32
)

// maxErrors ends the reading of what is plainly not a tim file.
const maxErrors = 50

// Read reads a tim file and the files that it includes, in any common encoding.
// The error joins one *diag.Error for each faulty line. The File then holds the other
// lines, or is nil if there was none to read.
func Read(fsys fs.FS, name string) (*File, error) {
	r := &reader{fsys: fsys, file: &File{Name: name}, contents: map[string]string{}}
	if err := r.read(path.Clean(name)); err != nil {
		return nil, diag.Pos{File: name}.Errorf("%v", err)
	}
	if len(r.file.TOAs) == 0 && r.comments != nil {
		r = r.again()
	}
	r.warnOfComments()
	return r.file, errors.Join(r.errs...)
}

// reader holds what carries over from one file to the next.
type reader struct {
	fsys  fs.FS
	file  *File
	open  []string // the chain of INCLUDEs
	bytes int64
	lines int
	errs  []error

	comments     []doubtfulComment
	struckPrefix string            // if set, such lines are TOAs unless they start with it
	contents     map[string]string // kept until a TOA is met, since a pipe cannot be read again

	turns  float64
	jumps  int
	inJump bool
	info   string
}

// source is the state of one file.
type source struct {
	*reader
	pos             diag.Pos
	free            bool // the file has said FORMAT 1
	skipping, ended bool
	commands        *commands
	scanned         *scannedLine // the present line
}

// again reads files that had no TOA but their doubtful comments, and takes those for TOAs.
func (r *reader) again() *reader {
	next := &reader{fsys: r.fsys, file: &File{Name: r.file.Name}, struckPrefix: "#", contents: r.contents}
	if slices.ContainsFunc(r.comments, func(c doubtfulComment) bool { return c.name[1] != 'C' }) {
		next.struckPrefix = "CC" // CCHIME_2 beside CHIME_1
	}
	_ = next.read(r.file.Sources[0]) // which has been read once
	warning := r.comments[0].pos.Warn(diag.TakenAsTOAs,
		"every TOA's name starts with C, so these lines are used; "+
			"tempo2 would take them for comments unless they are indented")
	warning.TOAs = len(next.file.TOAs)
	next.file.Warnings.Add(warning)
	return next
}

func (r *reader) read(name string) error {
	linesBefore := r.lines
	content, err := r.load(name)
	if err != nil {
		return err
	}
	lines := r.lines - linesBefore + 1
	r.open = append(r.open, name)
	r.file.Sources = append(r.file.Sources, name)
	r.file.TOAs = slices.Grow(r.file.TOAs, min(lines, len(content)/20, MaxTOAs))
	s := &source{reader: r, pos: diag.Pos{File: name}, commands: noCommands()}
	s.readLines(content)
	if s.skipping {
		s.keep("NOSKIP")
	}
	r.open = r.open[:len(r.open)-1]
	if len(r.open) > 0 {
		s.keep(s.commands.linesTo(noCommands())...)
	}
	return nil
}

func (r *reader) load(name string) (string, error) {
	switch {
	case slices.Contains(r.open, name):
		return "", fmt.Errorf("%s includes itself", name)
	case len(r.open) > MaxIncludeDepth:
		return "", fmt.Errorf("files may be nested %d deep at most", MaxIncludeDepth)
	case len(r.file.Sources) >= MaxFiles:
		return "", fmt.Errorf("%d files may be included at most", MaxFiles)
	}
	if content, kept := r.contents[name]; kept && r.struckPrefix != "" {
		return content, nil
	}
	data, err := text.ReadFile(r.fsys, name, MaxBytes-r.bytes)
	if errors.Is(err, text.ErrTooLarge) {
		return "", fmt.Errorf("the tim files may hold %d MiB in all at most", MaxBytes>>20)
	}
	if err != nil {
		return "", err
	}
	r.bytes += int64(len(data))
	r.lines += countLines(data)
	if r.lines > MaxLines {
		return "", fmt.Errorf("the tim files may hold %d lines in all at most", MaxLines)
	}
	content := text.DecodeInPlace(data)
	if strings.Contains(content, "\x00") {
		return "", errors.New("this is a binary file, not a tim file")
	}
	if len(r.file.TOAs) == 0 {
		r.contents[name] = content
	}
	return content, nil
}

// countLines counts by either kind of line end. In WebAssembly a search is much quicker than a count.
func countLines(data []byte) int {
	lines := bytes.Count(data, []byte("\n"))
	if bytes.IndexByte(data, '\r') < 0 {
		return lines
	}
	return max(lines, bytes.Count(data, []byte("\r")))
}

// include reads another file. For writing all as one file, it notes the commands
// that keep each file's state to itself.
func (s *source) include(name string) error {
	if name == "" {
		return errors.New("the file name is missing")
	}
	s.warnIncludeScope()
	s.keep("C INCLUDE " + name)
	s.keep(s.commands.linesTo(noCommands())...)
	if !path.IsAbs(name) {
		name = path.Join(path.Dir(s.pos.File), name)
	}
	if err := s.read(name); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	s.keep(noCommands().linesTo(s.commands)...)
	return nil
}

func (s *source) keep(lines ...string) {
	for _, line := range lines {
		s.file.notes = append(s.file.notes, note{len(s.file.TOAs), line})
	}
}

func (s *source) readLines(content string) {
	var batch []scannedLine
	for content != "" {
		batch, content = s.nextBatch(batch, content)
		for i := range batch {
			s.pos.Line++
			s.scanned = &batch[i]
			if err := s.readLine(s.scanned.text); err != nil {
				s.errs = append(s.errs, s.pos.Errorf("%v", err))
			}
			if len(s.errs) >= maxErrors {
				return
			}
		}
	}
}

func (s *source) readLine(line string) error {
	word, rest := text.Field(line)
	switch {
	case len(line) > MaxLineBytes:
		return fmt.Errorf("a line may hold %d bytes at most", MaxLineBytes)
	case word == "":
		s.keep("")
		return nil
	case s.ended:
		s.keep("C " + line)
		return nil
	case s.skipping && !strings.EqualFold(word, "NOSKIP"), word[0] == '#':
		s.keep(line)
		return nil
	case line[0] == 'C':
		return s.readComment(line)
	case s.scanned.parsed:
		return s.add(s.scanned.toa)
	}
	toa, err := s.parse(word, line)
	if err != nil {
		return s.readOther(line, word, rest, err)
	}
	return s.add(toa)
}

// readComment takes a line that starts with C.
func (s *source) readComment(line string) error {
	toa, named := parseNamedWithC(line)
	if named && s.struckPrefix != "" && !strings.HasPrefix(line, s.struckPrefix) {
		toa.line = " " + line // so that it is written as a TOA
		return s.add(toa)
	}
	if named {
		s.comments = append(s.comments, doubtfulComment{s.pos, toa.Name, toa.Site})
	}
	s.keep(line)
	return nil
}

func (s *source) parse(word, line string) (TOA, error) {
	if s.free || word == "C" || word == "c" && !fitsPrinceton(line) {
		return parseFree(line)
	}
	return parseAny(line)
}

func (s *source) add(toa TOA) error {
	if len(s.file.TOAs) == MaxTOAs {
		s.ended = true
		return fmt.Errorf("%d TOAs may be read at most", MaxTOAs)
	}
	if !s.scanned.parsed {
		if err := toa.readShift(); err != nil {
			return err
		}
	}
	toa.Pos, toa.Turns = s.pos, s.turns
	if s.inJump {
		toa.Jump = s.jumps
	}
	if *s.commands != (commands{efac: 1}) {
		toa.commands = s.commands
	}
	if s.info != "" && !flagscan.IsName(s.info) && !mayHaveFlag(string(toa.Flags), "-i") {
		toa.Flags = toa.Flags.With(Flag{"i", s.info})
	}
	s.file.TOAs = append(s.file.TOAs, toa)
	return nil
}

// readOther takes a line that did not read as a TOA, for the reason given.
func (s *source) readOther(line, word, rest string, reason error) error {
	name := strings.ToUpper(word)
	switch {
	case slices.Contains(commandNames, name):
		s.free = s.free || name == "FORMAT"
		if err := s.obey(name, rest, line); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	case name == "C":
		s.keep(line)
		return nil
	case strings.HasPrefix(name, "JUMP_"):
		s.file.Warnings.Add(s.pos.Warn(diag.IgnoredLine,
			"JUMP_k lines belong in the par file, and are ignored here; a pair of plain JUMP lines marks a jump"))
	case word == "I" && isFree(rest): // tempo2's mark of a TOA to ignore
		toa, _ := parseFree(rest)
		toa.Deleted = true
		return s.add(toa)
	case flagscan.IsName(word) && indexOfMJD(strings.Fields(line)) < 0:
		s.warnIgnored("flags on a line of their own, such as %.40s, apply to no TOA, as in tempo2", word)
	case resemblesTOA(line):
		return reason
	default:
		s.warnIgnored("%.40q is neither a TOA nor a command, and is ignored%s", word, text.Suggest(word, commandNames))
	}
	s.keep(line)
	return nil
}

func isFree(line string) bool {
	_, err := parseFree(line)
	return err == nil
}

func (s *source) warnIgnored(format string, args ...any) {
	if len(s.file.Warnings) < maxErrors {
		s.file.Warnings.Add(s.pos.Warn(diag.IgnoredLine, format, args...))
	}
}
