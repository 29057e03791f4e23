package timing

import (
	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
)

// ambiguousSites warns of each site's name that tempo2 takes for another place.
func (p *Pulsar) ambiguousSites(sites *earth.Sites) (warnings diag.Warnings) {
	var names []string
	counts := map[string]int{}
	places := map[string]diag.Pos{}
	count := func(name string, pos diag.Pos, toas int) {
		if _, met := counts[name]; !met {
			names = append(names, name)
			places[name] = pos
		}
		counts[name] += toas
	}
	for rest := p.used; len(rest) > 0; {
		first := &p.toas.TOAs[rest[0]]
		run := 1
		for run < len(rest) && p.toas.TOAs[rest[run]].Site == first.Site {
			run++
		}
		count(first.Site, first.Pos, run)
		rest = rest[run:]
	}
	if zero := p.model.set.Get(model.TZRSITE); zero != nil {
		count(zero.Word, zero.Pos, 0)
	}
	for _, name := range names {
		rival, ambiguous := sites.Rival(name)
		if !ambiguous {
			continue
		}
		site, _ := sites.Find(name)
		w := places[name].Warn(diag.SiteAmbiguous,
			"the site %q is %s here, as in PINT, but tempo2 puts it %.4g km away, at its %q; write %q if this is right",
			name, site.Name, rival.Distance/1000, rival.Code, site.Code)
		w.TOAs = counts[name]
		warnings.Add(w)
	}
	return warnings
}
