package fits

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	cardSize        = 80
	keySize         = 8
	maxHeaderBlocks = 1000 // 36,000 cards; a pipeline's long history has a few thousand
)

// Card is one keyword. A string that goes on in CONTINUE cards is one Card.
type Card struct {
	Key     string
	Value   string // a number as it was written, so that no digit is lost; a string without its quotes
	Comment string // the text of a COMMENT or HISTORY card, too
	Quoted  bool   // the value is a string

	image string // as it was read, so that a copy changes nothing
}

// readHeader reads blocks up to the one with END.
func readHeader(s *source) (Header, error) {
	var blocks []string
	block := make([]byte, blockSize)
	cards := 0
	for range maxHeaderBlocks {
		if err := s.readAt(block, s.position); err != nil {
			return nil, err
		}
		blocks = append(blocks, string(block))
		for image := range slices.Chunk(block, cardSize) {
			key := image[:keySize]
			if string(key) == "END     " {
				return parseCards(imagesIn(blocks, cards)), nil
			}
			cards++
			if slices.ContainsFunc(key, func(b byte) bool { return !isPrintable(rune(b)) }) {
				return nil, fmt.Errorf("card %d is not text, so the file is damaged", cards)
			}
		}
	}
	return nil, errors.New("there is no END card, so the file is damaged")
}

// imagesIn cuts the first so many cards from some blocks.
func imagesIn(blocks []string, cards int) []string {
	images := make([]string, cards)
	for i := range images {
		offset := i * cardSize
		images[i] = blocks[offset/blockSize][offset%blockSize:][:cardSize]
	}
	return images
}

func isPrintable(r rune) bool { return r >= ' ' && r <= '~' }

func parseCards(images []string) Header {
	h := make(Header, 0, len(images))
	for len(images) > 0 {
		card := parseCard(images[0])
		used := 1 + card.continueWith(images[1:])
		card.image = strings.Join(images[:used], "")
		h = append(h, card)
		images = images[used:]
	}
	return h
}

func parseCard(image string) Card {
	key, rest := strings.ToUpper(strings.TrimSpace(image[:keySize])), image[keySize:]
	name, field, hasValue := strings.Cut(rest, "=")
	switch {
	case key == "HIERARCH" && hasValue:
		key = strings.ToUpper(strings.Join(strings.Fields(name), " "))
	case isCommentary(key) || !hasValue || name != "":
		return Card{Key: key, Comment: strings.TrimRight(rest, " ")}
	}
	card := parseValue(field)
	card.Key = key
	return card
}

func isCommentary(key string) bool { return key == "COMMENT" || key == "HISTORY" || key == "" }

// parseValue reads what follows the equals sign. In a string, two quotes stand for one.
func parseValue(field string) Card {
	rest, quoted := strings.CutPrefix(strings.TrimLeft(field, " "), "'")
	if !quoted {
		value, comment, _ := strings.Cut(rest, "/")
		return Card{Value: strings.TrimSpace(value), Comment: strings.TrimSpace(comment)}
	}
	var pieces []string
	for more := true; more; {
		var piece string
		piece, rest, _ = strings.Cut(rest, "'")
		pieces = append(pieces, piece)
		rest, more = strings.CutPrefix(rest, "'")
	}
	_, comment, _ := strings.Cut(rest, "/")
	value := strings.TrimRight(strings.Join(pieces, "'"), " ")
	return Card{Value: value, Comment: strings.TrimSpace(comment), Quoted: true}
}

// continueWith completes a string that ends in & from the CONTINUE cards that follow, and returns how many it used.
func (c *Card) continueWith(images []string) (used int) {
	pieces := []string{c.Value}
	for c.Quoted && used < len(images) {
		field, isContinue := strings.CutPrefix(images[used], "CONTINUE")
		piece, unfinished := strings.CutSuffix(pieces[used], "&")
		if !isContinue || !unfinished {
			break
		}
		next := parseValue(field)
		pieces[used] = piece
		pieces = append(pieces, next.Value)
		if next.Comment != "" {
			c.Comment = next.Comment
		}
		used++
	}
	c.Value = strings.Join(pieces, "")
	return used
}

// format returns the card as one or more lines of 80 characters. A comment is cut to the room that is left.
func (c Card) format() string {
	if c.image != "" {
		return c.image
	}
	lead := fmt.Sprintf("%-8s= ", c.Key)
	if len(c.Key) > keySize || strings.Contains(c.Key, " ") {
		lead = "HIERARCH " + c.Key + " = "
	}
	var lines []string
	switch {
	case isCommentary(c.Key):
		for piece := range slices.Chunk([]byte(ascii(c.Comment)), cardSize-keySize) {
			lines = append(lines, fmt.Sprintf("%-8s%s", c.Key, piece))
		}
	case c.Quoted:
		lines = stringLines(lead, ascii(c.Value))
	case len(lead) > keySize+2:
		lines = []string{lead + c.Value}
	default:
		lines = []string{fmt.Sprintf("%s%20s", lead, c.Value)}
	}
	if c.Comment != "" && !isCommentary(c.Key) {
		last := len(lines) - 1
		lines[last] = fmt.Sprintf("%-30s / %s", lines[last], ascii(c.Comment))
	}
	for i, line := range lines {
		lines[i] = fmt.Sprintf("%-80.80s", line)
	}
	return strings.Join(lines, "")
}

// stringLines quotes a string, over CONTINUE cards if it is long. A doubled quote is never split.
func stringLines(lead, value string) (lines []string) {
	escaped := strings.ReplaceAll(value, "'", "''")
	for len(lead)+len(escaped)+len("''") > cardSize {
		room := max(cardSize-len(lead)-len("'&'"), 0)
		room -= strings.Count(escaped[:room], "'") % 2
		lines = append(lines, lead+"'"+escaped[:room]+"&'")
		lead, escaped = "CONTINUE  ", escaped[room:]
	}
	return append(lines, fmt.Sprintf("%s'%-8s'", lead, escaped))
}

// ascii replaces the characters that a header may not hold.
func ascii(text string) string {
	return strings.Map(func(r rune) rune {
		if isPrintable(r) {
			return r
		}
		return '?'
	}, text)
}
