version: "2"
linters:
  default: standard
  enable: [copyloopvar, depguard, errorlint, gocritic, intrange, nolintlint, revive, unconvert, unparam, usetesting, wastedassign]
  settings:
    depguard:
      rules:
        sim:
          files: ["**/sim/**"]
          deny:
            - {pkg: mclab/lessons, desc: sim imports nothing else of ours}
            - {pkg: mclab/tui, desc: sim imports nothing else of ours}
            - {pkg: mclab/internal, desc: sim imports nothing else of ours}
            - {pkg: mclab/assets, desc: sim imports nothing else of ours}
        lessons:
          files: ["**/lessons/**"]
          deny:
            - {pkg: mclab/tui, desc: a lesson knows no terminal}
            - {pkg: mclab/internal/cli, desc: imports run from cli to sim}
        terminal:
          files: ["$all", "!**/tui/**"]
          deny:
            - {pkg: charm.land, desc: only tui uses Bubble Tea and its kin}
        asciigraph:
          files: ["$all", "!**/tui/chart/**"]
          deny:
            - {pkg: github.com/guptarohit/asciigraph, desc: only tui/chart calls asciigraph}
    staticcheck:
      # !(x > 0) is written on purpose: unlike x <= 0, it is true of NaN.
      checks: [all, -QF1001, -QF1008]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
