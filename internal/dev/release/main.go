// Release builds the command's archives for each platform, and a list of their checksums.
// The same source and Go version give the same bytes on any machine.
//
//	go run ./internal/dev/release [-platforms linux/amd64,…] FOLDER
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"tactus/internal/base/atomicfile"
	"tactus/internal/base/version"
)

const (
	allPlatforms  = "darwin/amd64,darwin/arm64,linux/amd64,linux/arm64,windows/amd64,windows/arm64"
	checksumsFile = "SHA256SUMS"
)

func main() {
	log.SetFlags(0)
	platforms := flag.String("platforms", allPlatforms, "the platforms to build for")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: go run ./internal/dev/release [-platforms LIST] FOLDER")
	}
	root, err := output(".", nil, "go", "list", "-m", "-f", "{{.Dir}}")
	if err == nil {
		err = release(root, flag.Arg(0), strings.Split(*platforms, ","))
	}
	if err != nil {
		log.Fatal(err)
	}
}

// release writes into folder the archives of the source at root.
func release(root, folder string, platforms []string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	documents, err := documents(root)
	if err != nil {
		return err
	}
	var checksums []byte
	for _, platform := range platforms {
		system, arch, ok := strings.Cut(platform, "/")
		if !ok {
			return fmt.Errorf("%q is not a platform such as linux/amd64", platform)
		}
		name, archive, err := target{root, system, arch}.archive(documents)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := atomicfile.Write(filepath.Join(folder, name), archive); err != nil {
			return err
		}
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Printf("%s  %.1f MB", filepath.Join(folder, name), float64(len(archive))/1e6)
	}
	return atomicfile.Write(filepath.Join(folder, checksumsFile), checksums)
}

func (t target) archive(documents []file) (name string, archive []byte, err error) {
	command, err := t.build()
	if err != nil {
		return "", nil, err
	}
	licences, err := t.licences()
	if err != nil {
		return "", nil, err
	}
	files := append([]file{command, licences}, documents...)
	stem := fmt.Sprintf("tactus-%s-%s-%s", version.Number, t.system, t.arch)
	if t.system == "windows" {
		archive, err = zipped(stem, files)
		return stem + ".zip", archive, err
	}
	archive, err = tarred(stem, files)
	return stem + ".tar.gz", archive, err
}
