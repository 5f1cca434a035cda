version: "2"

run:
  build-tags: [samebits]

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocognit
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      # These write to a terminal, or to a buffer that cannot fail.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    gocognit:
      min-complexity: 40
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
        - name: empty-block
        - name: error-return
        - name: exported
          arguments: [disable-stuttering-check]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: superfluous-else
        - name: unreachable-code
        - name: unused-parameter
        - name: var-naming
    # Imports run one way: cmd → pipeline → stages → numerics, reports, results;
    # and reports → results.
    depguard:
      rules:
        numerics:
          files: ["**/numerics/**", "!$test"]
          deny:
            - { pkg: mcexp/stages, desc: numerics is below stages }
            - { pkg: mcexp/pipeline, desc: numerics is below pipeline }
            - { pkg: mcexp/reports, desc: numerics is mathematics only }
            - { pkg: mcexp/results, desc: numerics is mathematics only }
            - { pkg: github.com/hashicorp, desc: numerics has no HCL }
            - { pkg: github.com/apache/arrow, desc: numerics has no Arrow }
            - { pkg: time, desc: numerics has no clock }
            - { pkg: io/fs, desc: numerics has no files }
        results:
          files: ["**/results/**"]
          deny:
            - { pkg: mcexp/numerics, desc: results knows only tables }
            - { pkg: mcexp/reports, desc: results is below reports }
            - { pkg: mcexp/stages, desc: results is below stages }
            - { pkg: mcexp/pipeline, desc: results is below pipeline }
        reports:
          files: ["**/reports/**"]
          deny:
            - { pkg: mcexp/numerics, desc: reports never simulates }
            - { pkg: mcexp/stages, desc: reports is below stages }
            - { pkg: mcexp/pipeline, desc: reports is below pipeline }
            - { pkg: github.com/hashicorp, desc: reports has no HCL }
        stages:
          files: ["**/stages/**", "!$test"]
          deny:
            - { pkg: mcexp/pipeline, desc: stages is below pipeline }
            - { pkg: github.com/hashicorp, desc: stages takes typed specs }
            - { pkg: time, desc: a stage is a pure function }
        cmd:
          files: ["**/cmd/**", "!$test"]
          deny:
            - { pkg: mcexp/numerics, desc: cmd goes through pipeline }
            - { pkg: mcexp/stages, desc: cmd goes through pipeline }
            - { pkg: mcexp/reports, desc: cmd goes through pipeline }

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
