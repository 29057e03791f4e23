package tempo2

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/text"
)

// The file of -select has one rule on each line:
//
//	PASS|REJECT MJD|FREQ|TOAERR low high
//	PASS -flag value…
//	PROCESS -flag value reject
//	PROCESS -flag value mjdpass|mjdreject|freqpass|freqreject|errpass|errreject low high
//	PROCESS SIMUL -flag value1 value2 only|toaerr|1|2 [seconds]
//	LOGIC -flag <|>|= number REJECT
//	LOGIC -flag EXIST PASS|REJECT

// errNoRule marks a line that tempo2 passes over.
var errNoRule = errors.New("no rule")

// ReadSelection reads the file of -select. A line that is no rule gets a warning, since tempo2
// passes over it; a rule with a faulty number is an error.
func ReadSelection(name string, content []byte) (s Selection, warnings diag.Warnings, err error) {
	for i, line := range strings.Split(text.Decode(content), "\n") {
		words := strings.Fields(line)
		pos := diag.Pos{File: name, Line: i + 1}
		comment := slices.IndexFunc(words, func(word string) bool { return word[0] == '#' })
		if comment >= 0 {
			words = words[:comment]
		}
		if len(words) == 0 {
			continue
		}
		rule, err := readRule(words)
		switch {
		case errors.Is(err, errNoRule):
			const unknown = "%.60q is no rule that tempo2 knows, so it selects nothing"
			warnings.Add(pos.Warn(diag.IdleRule, unknown, strings.Join(words, " ")).As(diag.Caution))
		case err != nil:
			return nil, nil, pos.Errorf("%v", err)
		default:
			s = append(s, rule)
		}
	}
	return s, warnings, nil
}

func readRule(words []string) (rule, error) {
	if len(words) < 2 {
		return rule{}, errNoRule
	}
	verb, subject, rest := words[0], words[1], words[2:]
	flag, isFlag := strings.CutPrefix(subject, "-")
	switch {
	case verb == "PASS" && isFlag:
		if len(rest) == 0 {
			return rule{}, errors.New("give one or more values after the flag")
		}
		return rejecting(func(toa candidate) bool {
			return !slices.ContainsFunc(rest, func(value string) bool { return toa.has(flag, value) })
		}), nil
	case verb == "PASS" || verb == "REJECT":
		return readRange(subject, verb == "PASS", rest, func(candidate) bool { return true })
	case verb == "PROCESS" && subject == "SIMUL":
		return readSimultaneous(rest)
	case verb == "PROCESS" && isFlag:
		return readProcess(flag, rest)
	case strings.EqualFold(verb, "LOGIC") && isFlag:
		return readLogic(flag, rest)
	}
	return rule{}, errNoRule
}

// readRange makes a rule that, of the TOAs that it concerns, keeps or rejects those in a closed range.
func readRange(quantity string, keep bool, limits []string, concerns func(candidate) bool) (rule, error) {
	valueOf := map[string]func(candidate) float64{
		"MJD":    func(toa candidate) float64 { return toa.Time().Float64() },
		"FREQ":   func(toa candidate) float64 { return toa.Freq },
		"TOAERR": func(toa candidate) float64 { return toa.err },
	}[quantity]
	if valueOf == nil {
		return rule{}, errNoRule
	}
	if len(limits) < 2 {
		return rule{}, errors.New("give a lower and an upper limit")
	}
	low, lowErr := text.Number(limits[0])
	high, highErr := text.Number(limits[1])
	if lowErr != nil || highErr != nil {
		return rule{}, fmt.Errorf("the limits %.40q and %.40q must be numbers", limits[0], limits[1])
	}
	r := rejecting(func(toa candidate) bool {
		value := valueOf(toa)
		within := value >= low && value <= high
		return concerns(toa) && within != keep
	})
	r.needsErrs = quantity == "TOAERR"
	return r, nil
}

func readProcess(flag string, words []string) (rule, error) {
	if len(words) < 2 {
		return rule{}, errors.New("give the flag's value and an action, such as reject")
	}
	concerns := func(toa candidate) bool { return toa.has(flag, words[0]) }
	action := strings.ToLower(words[1])
	if action == "reject" {
		return rejecting(concerns), nil
	}
	for stem, quantity := range map[string]string{"mjd": "MJD", "freq": "FREQ", "err": "TOAERR"} {
		if action == stem+"pass" || action == stem+"reject" {
			return readRange(quantity, action == stem+"pass", words[2:], concerns)
		}
	}
	return rule{}, errNoRule
}

func readLogic(flag string, words []string) (rule, error) {
	if len(words) >= 2 && strings.EqualFold(words[0], "EXIST") {
		keep := strings.EqualFold(words[1], "PASS")
		if !keep && !strings.EqualFold(words[1], "REJECT") {
			return rule{}, errNoRule
		}
		return rejecting(func(toa candidate) bool {
			_, exists := toa.Flags.Get(flag)
			return exists != keep
		}), nil
	}
	isComparison := len(words) >= 3 && slices.Contains([]string{"<", ">", "="}, words[0])
	if !isComparison || !strings.EqualFold(words[2], "REJECT") {
		return rule{}, errNoRule
	}
	limit, err := text.Number(words[1])
	if err != nil {
		return rule{}, err
	}
	return rejecting(func(toa candidate) bool {
		written, _ := toa.Flags.Get(flag)
		value, err := text.Number(written)
		if err != nil {
			return false
		}
		switch words[0] {
		case "<":
			return value < limit
		case ">":
			return value > limit
		}
		return value == limit
	}), nil
}

// readSimultaneous makes a rule for pairs of TOAs that were taken together, one with each of two
// values of a flag. It keeps only such pairs, or one of each: the first, the second or the better.
func readSimultaneous(words []string) (_ rule, err error) {
	if len(words) < 4 || !strings.HasPrefix(words[0], "-") {
		return rule{}, errors.New("give a flag, two values, and only, toaerr, 1 or 2")
	}
	action := strings.ToLower(words[3])
	if !slices.Contains([]string{"only", "toaerr", "1", "2"}, action) {
		return rule{}, errNoRule
	}
	seconds := 60.0
	if len(words) > 4 {
		seconds, err = text.Number(words[4])
	}
	apply := func(toas []candidate) {
		paired := map[candidate]bool{}
		eachPair(toas, words[0][1:], words[1], words[2], seconds, func(first, second candidate) {
			switch {
			case action == "only":
				paired[first], paired[second] = true, true
			case action == "1", action == "toaerr" && first.err < second.err:
				second.Deleted = true
			default:
				first.Deleted = true
			}
		})
		if action == "only" {
			rejecting(func(toa candidate) bool { return !paired[toa] }).apply(toas)
		}
	}
	return rule{apply, action == "toaerr"}, err
}

// eachPair visits the pairs that are under so many seconds apart, while neither is deleted.
func eachPair(toas []candidate, flag, firstValue, secondValue string, seconds float64, visit func(a, b candidate)) {
	partners := slices.DeleteFunc(slices.Clone(toas), func(toa candidate) bool { return !toa.has(flag, secondValue) })
	slices.SortStableFunc(partners, func(a, b candidate) int { return a.Time().Cmp(b.Time()) })
	for _, first := range toas {
		if !first.has(flag, firstValue) {
			continue
		}
		from, _ := slices.BinarySearchFunc(partners, seconds, func(toa candidate, seconds float64) int {
			return int(math.Copysign(1, toa.Time().Since(first.Time()).Float64()+seconds))
		})
		for _, second := range partners[from:] {
			if first.Deleted || second.Time().Since(first.Time()).Float64() >= seconds {
				break
			}
			if second != first && !second.Deleted {
				visit(first, second)
			}
		}
	}
}
