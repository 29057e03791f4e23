package compute

import (
	"math"
	"sort"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
)

// listSelected gives each parameter that selects TOAs its list of them, in use or not.
func (st *snapshot) listSelected(r *protocol.Result) {
	used, unused := st.used.Selected(), st.unused.Selected()
	for i := range r.Parameters {
		p := &r.Parameters[i]
		p.TOAs = r.AddTOAs(append(used[p.Name], unused[p.Name]...))
	}
}

// listOffsets lists the phase wraps and the JUMPs that move some TOAs, or that a fit may make do so.
func (st *snapshot) listOffsets(r *protocol.Result, byDate []int) {
	listWraps(r, byDate)
	for _, row := range r.Parameters {
		if family(row.Name) != "JUMP" || row.TOAs.Count() == 0 {
			continue
		}
		if p, _ := st.pulsar.Model().Parameter(row.Name); p.Free || p.Number.Float64() != 0 {
			madeHere := strings.HasPrefix(p.Selector, "-jump")
			r.Offsets = append(r.Offsets, protocol.Offset{
				Label: row.Label, Jump: row.Name, TOAs: row.TOAs,
				OfSystem: !madeHere && !isStretch(r.TOAs.MJD, byDate, r.TOAsOf(row.TOAs)),
			})
		}
	}
}

// listWraps makes an offset of each run of TOAs that have had the same turns added.
func listWraps(r *protocol.Result, byDate []int) {
	turns, start := r.TOAs.Turns, 0
	for end := 1; end <= len(byDate); end++ {
		added := int(turns[byDate[start]])
		if end < len(byDate) && int(turns[byDate[end]]) == added {
			continue
		}
		if added != 0 {
			r.Offsets = append(r.Offsets, protocol.Offset{Label: turnsLabel(added), TOAs: r.AddTOAs(byDate[start:end])})
		}
		start = end
	}
}

func turnsLabel(turns int) string {
	if turns < 0 {
		return "−" + format.Count(-turns, "turn")
	}
	return "+" + format.Count(turns, "turn")
}

// isStretch reports whether some TOAs are all that there are between two dates.
func isStretch(mjds []float64, byDate, toas []int) bool {
	first, last := math.Inf(1), math.Inf(-1)
	for _, i := range toas {
		if mjds[i] < first { // min and max of floats are calls in WebAssembly
			first = mjds[i]
		}
		if mjds[i] > last {
			last = mjds[i]
		}
	}
	from := sort.Search(len(byDate), func(k int) bool { return mjds[byDate[k]] >= first })
	to := sort.Search(len(byDate), func(k int) bool { return mjds[byDate[k]] > last })
	return to-from == len(toas)
}

// joinRanges gives each parameter such as DMX_0001 its dates, which are those of DMXR1_0001 and DMXR2_0001.
func joinRanges(rows []protocol.Parameter) {
	owners := map[string]int{} // by the name of an end, with no zeros before its index
	for i, row := range rows {
		if stem, index, indexed := strings.Cut(row.Name, "_"); indexed {
			index = strings.TrimLeft(index, "0")
			owners[stem+"R1_"+index], owners[stem+"R2_"+index] = i, i
		}
	}
	for i := range rows {
		end := &rows[i]
		stem, index, _ := strings.Cut(end.Name, "_")
		at, isEnd := owners[stem+"_"+strings.TrimLeft(index, "0")]
		if !isEnd {
			continue
		}
		end.IsEnd = true
		mjd, _ := strconv.ParseFloat(end.Value, 64) // the engine wrote it
		if owner := &rows[at]; strings.HasSuffix(stem, "1") {
			owner.Ends[0], owner.Dates.Start = end.Name, mjd
		} else {
			owner.Ends[1], owner.Dates.Finish = end.Name, mjd
		}
	}
}
