# Shortcuts only; nothing here is needed to build or test.

# Run an experiment, or a folder of them
run *args="experiments/asian.hcl":
    go run ./cmd/mcexp run {{args}}

# Run the tests
test:
    go test ./...

# Check every shipped experiment at its small size
check:
    go run ./cmd/mcexp check experiments --profile quick

# Format the Go code and the experiments
fmt:
    gofmt -w .
    go run ./cmd/mcexp fmt experiments

# Regenerate the assembly and the language reference
generate:
    go generate ./numerics/internal/simd ./pipeline/...

# Time mcexp beside NumPy, Numba, QuantLib, Go and C
bench *args:
    go run ./bench {{args}}

# Build release archives in dist/
dist *platforms:
    .ci/dist {{platforms}}

# Run all of CI
ci:
    .ci/run
