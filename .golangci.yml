version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    gocritic:
      disabled-checks: [appendAssign]
formatters:
  enable: [gofmt]
