package text

import "strings"

// Closest returns the candidate that word is most likely a misspelling of,
// ignoring case. It returns "" if none is plausible, or if two are equally so.
func Closest(word string, candidates []string) string {
	const longest, longWord = 40, 10
	if len(word) > longest {
		return ""
	}
	word = strings.ToUpper(word)
	allowed := min(1+len(word)/longWord, len(word)-1)
	best, least := "", allowed+1
	tied := false
	for _, candidate := range candidates {
		upper := strings.ToUpper(candidate)
		if !startsAlike(word, upper) || numbersDiffer(word, upper) {
			continue
		}
		switch d := distance(word, upper); {
		case d < least:
			best, least, tied = candidate, d, false
		case d == least && !strings.EqualFold(candidate, best):
			tied = true
		}
	}
	if tied {
		return ""
	}
	return best
}

// startsAlike rules out a change of the first letter, which makes another name (CM and DM) far more
// often than it is a slip. That letter may be swapped with the second, or lost from a longer word.
func startsAlike(word, candidate string) bool {
	const shortestToLoseALetter = 4
	if len(word) < 2 || len(candidate) < 2 {
		return word != "" && strings.HasPrefix(candidate, word)
	}
	swapped := word[0] == candidate[1] && word[1] == candidate[0]
	lost := len(word) >= shortestToLoseALetter && word == candidate[1:]
	return word[0] == candidate[0] || swapped || lost
}

// numbersDiffer reports whether both names have digits, and not the same ones. They are then
// two stations, two ephemerides or two members of a series.
func numbersDiffer(a, b string) bool {
	digit := func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}
	zeroForO := func(name string) string { return strings.ReplaceAll(name, "O", "0") }
	ofA, ofB := strings.Map(digit, a), strings.Map(digit, b)
	return ofA != "" && ofB != "" && ofA != ofB && zeroForO(a) != zeroForO(b)
}

// Suggest returns "; did you mean X?" for the closest candidate, or "".
func Suggest(word string, candidates []string) string {
	if closest := Closest(word, candidates); closest != "" {
		return "; did you mean " + closest + "?"
	}
	return ""
}

// distance counts the insertions, deletions, substitutions and swaps from a to b.
func distance(a, b string) int {
	older := make([]int, len(b)+1)
	previous := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			row[j] = min(previous[j], row[j-1], previous[j-1]) + 1
			swapped := i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]
			if a[i-1] == b[j-1] {
				row[j] = previous[j-1]
			} else if swapped {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}
