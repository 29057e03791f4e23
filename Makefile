# Go is all that build, test, serve and dist need. data and peers need Python 3.11 too.
.PHONY: build test browsers serve dist data docs peers bench

# Without cgo, the command starts a millisecond sooner.
build:
	CGO_ENABLED=0 go build -o tactus ./cmd/tactus

test:
	go test -timeout 40m ./...

browsers:
	go test ./app/e2e -browser firefox -run 'TestSession$$|TestTheMainThings|TestHostsThatLabel|TestHelpersShare'
	go test ./app/e2e -browser webkit -run 'TestSession$$|TestTheMainThings|TestHostsThatLabel|TestHelpersShare'

serve:
	go run .

dist:
	go run . -dist dist/site
	go run ./internal/dev/release dist

data:
	sh ephem-slim/generate/run

peers: build
	sh peers/run ./tactus

docs:
	go test ./engine ./engine/tools -run 'Docs|ParameterReference' -update

bench: build
	go run ./internal/dev/benchmark ./tactus
