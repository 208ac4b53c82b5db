VERSION ?= 0.1.0
GO_BUILD = CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X navtrial/internal/version.release=$(VERSION)"
STATICCHECK = go run honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: build demo test lint clean

build:
	$(GO_BUILD) -o bin/navtrial ./cmd/navtrial

demo: build
	bin/navtrial demo

test:
	go test ./...

lint:
	@unformatted=$$(gofmt -l $$(go list -f "{{.Dir}}" ./...)); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(STATICCHECK) ./...
	cd internal/wheelhouse && npm ci && npm run check

clean:
	rm -rf bin dist
