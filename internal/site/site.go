// Package site builds the static site from a checkout of Tactus.
//
// The page, the service worker and the app manifest have fixed names. Every
// other file has a hash of its content in its name, so a page can only ever load
// the files that it was built with.
package site

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	ephemslim "tactus/ephem-slim"
	"tactus/internal/listing"
)

// Site is the content of each file, by its path.
type Site map[string][]byte

// hashedDir holds the files that never change.
const hashedDir = "files"

// Build compiles and assembles the site of the checkout at root.
func Build(root string) (Site, error) {
	program, err := Compile(root)
	if err != nil {
		return nil, err
	}
	return Assemble(os.DirFS(filepath.Join(root, "assets")), program)
}

// Assemble makes a site from the assets and the program.
func Assemble(assets fs.FS, program Program) (Site, error) {
	b := &builder{assets: assets, site: Site{}, names: map[string]string{}, listing: listing.Listing{}}
	b.list("data", ephemslim.FS, ".")
	b.list("examples", assets, "examples")
	b.list("lessons", assets, "lessons")
	b.addHashed("icon.svg", b.read("icon.svg"))
	b.addHashed("icon.png", b.read("icon.png"))
	// The style goes in the page, since a browser refuses a file of it that has the wrong content type.
	style := compactStyle(b.join("style/*.css"))
	b.names["style"] = string(style)
	b.names["style-checksum"] = checksum(style)
	b.names["app.webmanifest"] = "app.webmanifest"
	b.site["app.webmanifest"] = b.expand("app.webmanifest")
	b.addHashed("tactus.bin", program.Packed)
	b.addHashed("toolbox.bin", program.Toolbox)
	b.addHashed("player.bin", program.Player)

	b.addHashed("listing.bin", pack(b.json(b.listing)))

	sources := slices.Concat(b.read("index.html"), b.join("parts/*"), style, b.join("*.js"), program.Glue,
		b.site["app.webmanifest"])
	id := fingerprint(append(sources, b.json(slices.Sorted(maps.Keys(b.site)))...))
	constants := map[string]any{
		"id":          id,
		"program":     b.names["tactus.bin"],
		"programSize": len(program.Packed),
		"toolbox":     b.names["toolbox.bin"],
		"player":      b.names["player.bin"],
		"listing":     b.names["listing.bin"],
		"firstFiles":  b.firstFiles(),
	}
	b.addHashed("loader.js", compactScript(slices.Concat(program.Glue, b.script("loader.js", constants))))

	constants = map[string]any{
		"id": id, "program": b.names["tactus.bin"], "loader": b.names["loader.js"], "files": b.site.integrity(),
	}
	b.site["sw.js"] = b.script("sw.js", constants)
	b.site["index.html"] = unindented(b.expand("index.html"))
	return b.site, b.err
}

// builder keeps its first error, so that its steps need not each be checked.
type builder struct {
	assets  fs.FS
	site    Site
	names   map[string]string // what {{NAME}} stands for: mostly an asset's URL
	listing listing.Listing
	err     error
}

func (b *builder) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) read(name string) []byte {
	data, err := fs.ReadFile(b.assets, name)
	b.check(err)
	return data
}

func (b *builder) join(pattern string) (all []byte) {
	names, err := fs.Glob(b.assets, pattern)
	b.check(err)
	for _, name := range names {
		all = append(all, b.read(name)...)
	}
	return all
}

func (b *builder) json(value any) []byte {
	text, err := json.Marshal(value)
	b.check(err)
	return text
}

func (b *builder) script(name string, constants any) []byte {
	return fmt.Appendf(nil, "const BUILD = %s;\n\n%s", b.json(constants), b.read(name))
}

// expand replaces {{parts/NAME}} in an asset with that file, and any other {{NAME}} with its URL.
func (b *builder) expand(name string) (out []byte) {
	for text := b.read(name); len(text) > 0; {
		before, rest, found := bytes.Cut(text, []byte("{{"))
		reference, after, _ := bytes.Cut(rest, []byte("}}"))
		out = append(out, before...)
		text = after
		switch url, known := b.names[string(reference)]; {
		case known:
			out = append(out, url...)
		case found:
			out = append(out, b.expand(string(reference))...)
		}
	}
	return out
}

func (b *builder) addHashed(name string, data []byte) string {
	extension := path.Ext(name)
	url := path.Join(hashedDir, strings.TrimSuffix(name, extension)+"."+fingerprint(data)+extension)
	b.site[url], b.names[name] = data, url
	return url
}

// list adds a folder's files for the worker to fetch. All are served gzipped, as ".bin". A host may label
// them so that the browser unpacks them, and so one that was gzipped already gets a second layer.
func (b *builder) list(prefix string, fsys fs.FS, dir string) {
	b.check(fs.WalkDir(fsys, dir, func(name string, file fs.DirEntry, err error) error {
		if err != nil || file.IsDir() || path.Ext(name) == ".md" {
			return err
		}
		data, err := fs.ReadFile(fsys, name)
		entry := listing.Describe(data)
		entry.URL = b.addHashed(plainName(path.Base(name))+".bin", pack(data))
		b.listing[path.Join(prefix, strings.TrimPrefix(name, dir+"/"))] = entry
		return err
	}))
}

// plainName avoids what hosts treat specially, such as the + of a pulsar's name and an inner ".gz".
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(name))
}

func fingerprint(data []byte) string { return fmt.Sprintf("%.6x", sha256.Sum256(data)) }

// integrity gives each file's checksum in the form that fetch verifies. A gzipped file has two,
// since it may arrive unpacked.
func (s Site) integrity() map[string]string {
	sums := map[string]string{}
	for name, data := range s {
		sums[name] = checksum(data)
		if unpacked, err := unpack(data); err == nil {
			sums[name] += " " + checksum(unpacked)
		}
	}
	return sums
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func unpack(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// pack gzips data. Writing to memory cannot fail.
func pack(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}
