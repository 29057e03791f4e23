package storage

import (
	"errors"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"tactus/app/internal/document"
)

// profile is a browser's storage and locks.
type profile struct {
	entries map[string][]byte
	held    map[string]bool
	full    bool
	written int
}

func newProfile() *profile { return &profile{entries: map[string][]byte{}, held: map[string]bool{}} }

func (p *profile) tab() *Sessions { return &Sessions{Store: p, Locks: p} }

func (p *profile) Read(prefix string) (map[string][]byte, error) {
	found := maps.Clone(p.entries)
	maps.DeleteFunc(found, func(key string, _ []byte) bool { return !strings.HasPrefix(key, prefix) })
	return found, nil
}

func (p *profile) Write(remove []string, put map[string][]byte) error {
	if p.full {
		return errors.New("full")
	}
	for _, prefix := range remove {
		maps.DeleteFunc(p.entries, func(key string, _ []byte) bool { return strings.HasPrefix(key, prefix) })
	}
	maps.Copy(p.entries, put)
	p.written = len(put)
	return nil
}

func (p *profile) Acquire(name string, _ time.Duration) (func(), bool) {
	if p.held[name] {
		return nil, false
	}
	p.held[name] = true
	return func() { delete(p.held, name) }, true
}

func newSession(name string) Session {
	s := Session{ID: document.NewID(), Contents: document.Contents{}, View: []byte("{}")}
	p := &document.Pulsar{ID: "p", Par: "PSRJ " + name, Files: document.Files{"a.tim": s.Contents.Add([]byte("FORMAT 1"))}}
	s.History = s.History.Then(document.Step{Action: "open", Work: document.Work{}.With(p)})
	return s
}

func (s Session) then(action string) Session {
	s.History = s.History.Then(document.Step{Action: action, Work: s.History.Now().Work})
	return s
}

func save(t *testing.T, k *Sessions, s Session, day int64) {
	t.Helper()
	if err := k.Save(s, time.Unix(day*86400, 0)); err != nil {
		t.Fatal(err)
	}
}

func TestSavesOnlyWhatIsNewAndRecoversFromAFullStore(t *testing.T) {
	p, s := newProfile(), newSession("J1")
	tab := p.tab()
	save(t, tab, s, 1)
	s = s.then("delete")
	if save(t, tab, s, 1); p.written != 2 {
		t.Errorf("one more step wrote %d entries, want it and the head", p.written)
	}
	p.full, s = true, s.then("wrap")
	if tab.Save(s, time.Now()) == nil {
		t.Error("a full store gave no error")
	}
	p.full, s = false, s.then("fit")
	save(t, tab, s, 1)

	clear(p.held) // the tab crashes
	got, err := p.tab().Latest()
	if diff := cmp.Diff(&s, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestTabsNeverShareASession(t *testing.T) {
	p, s := newProfile(), newSession("J1")
	save(t, p.tab(), s, 1)
	if latest, err := p.tab().Latest(); latest != nil || err != nil {
		t.Errorf("a new tab was given %v, %v", latest, err)
	}
	duplicate := p.tab()
	copied, err := duplicate.Restore(s.ID)
	if err != nil || copied.ID == s.ID {
		t.Fatalf("a duplicated tab was given %v, %v", copied, err)
	}
	save(t, duplicate, copied.then("fit"), 2)
	if duplicate.Forget(s.ID) == nil {
		t.Error("one tab removed another's session")
	}
	clear(p.held)
	if original, _ := p.tab().Restore(s.ID); original.History.Now().Action != "open" {
		t.Error("one tab wrote over another's session")
	}
}

func TestWithoutLocksEachTabSavesACopy(t *testing.T) {
	p, s := newProfile(), newSession("J1")
	first, second := &Sessions{Store: p}, &Sessions{Store: p}
	save(t, first, s, 1)
	copied, err := second.Restore(s.ID)
	if err != nil {
		t.Fatal(err)
	}
	save(t, second, copied.then("fit"), 2)
	if others, _ := second.Others(); len(others) > 0 {
		t.Errorf("a reload would leave %v behind", others)
	}
	save(t, first, s.then("wrap"), 3) // but this one was still open
	for id, want := range map[string]string{s.ID: "wrap", copied.ID: "fit"} {
		if got, err := p.tab().Restore(id); err != nil || got.History.Now().Action != want {
			t.Errorf("got %v, %v; want the step %s", got, err, want)
		}
	}
}

func TestStorageIsBounded(t *testing.T) {
	p := newProfile()
	tab := p.tab()
	for day := range int64(2 * keptSessions) {
		s := newSession("J1")
		for range 2 * keptSteps {
			s = s.then("fit")
			save(t, tab, s, day)
		}
	}
	others, _ := p.tab().Others()
	const entriesEach = 1 + keptSteps + 1 + 1 // the head, the steps and the file
	if len(others) != keptSessions || others[0].Saved.Unix() != (2*keptSessions-1)*86400 || len(p.entries) != keptSessions*entriesEach {
		t.Errorf("%d sessions are kept, in %d entries", len(others), len(p.entries))
	}
}

func TestLessonsNeverCrowdOutTheUsersWork(t *testing.T) {
	k, own := newProfile().tab(), newSession("mine")
	sessions := []Session{own}
	for range 2 * keptSessions {
		s := newSession("practice")
		s.History.Now().Work.Pulsars[0].Lesson = &document.Lesson{Title: "Lesson 1"}
		sessions = append(sessions, s)
	}
	for i, s := range sessions {
		if err := k.Save(s, time.Unix(int64(i), 0)); err != nil {
			t.Fatal(err)
		}
	}
	others, _ := k.Others()
	if len(others) != keptSessions || others[0].Title != "Lesson 1" || others[keptSessions-1].ID != own.ID {
		t.Errorf("the store has %v", others)
	}
}

func TestLeavesWhatItCannotRead(t *testing.T) {
	for what, damage := range map[string]func(key string, data []byte) []byte{
		"a newer version": func(_ string, data []byte) []byte {
			return []byte(strings.Replace(string(data), `"version":1`, `"version":2`, 1))
		},
		"a cut-off step": func(key string, data []byte) []byte {
			if strings.HasPrefix(key, "item") {
				return data[:5]
			}
			return data
		},
	} {
		p, s := newProfile(), newSession("J1")
		save(t, p.tab(), s, 1)
		for key, data := range p.entries {
			p.entries[key] = damage(key, data)
		}
		clear(p.held)
		if _, err := p.tab().Restore(s.ID); err != ErrUnreadable || len(p.entries) != 3 || len(p.held) != 0 {
			t.Errorf("%s: got %v, with %d entries left and %d locks held", what, err, len(p.entries), len(p.held))
		}
	}
}
