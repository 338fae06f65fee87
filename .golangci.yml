# This needs a golangci-lint with the plugin in it: see docs/integrations.md.
version: "2"

run:
  build-tags: [integration]
  allow-parallel-runners: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - durationcheck
    - errorlint
    - exptostd
    - gocheckcompilerdirectives
    - gocritic
    - intrange
    - loopvet
    - makezero
    - mirror
    - modernize
    - nilnesserr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    custom:
      loopvet:
        type: module
        description: Loop hygiene.
        settings:
          level: tidy
    gocritic:
      disabled-checks:
        - appendAssign
        - dupCase # cases that draw a random number are not the same
        - dupSubExpr # v != v finds a NaN; staticcheck reports the rest
    govet:
      enable: [nilness, unusedwrite]
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      enable-default-rules: true
      rules:
        - { name: empty-block, disabled: true } # loops with empty bodies are part of the subject
        - { name: unexported-return, disabled: true }
        - { name: var-naming, disabled: true } # go/ast spells Lhs and Rhs so
  exclusions:
    rules:
      # The worked example keeps the loops that loopvet objects to, beside their fixed forms.
      - path: ^reference/qsort/
        linters: [loopvet]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
  uniq-by-line: false
