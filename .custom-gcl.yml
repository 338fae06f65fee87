# "golangci-lint custom" reads this, and builds ./custom-gcl with loopvet in it.
version: v2.15.0
plugins:
  - module: github.com/loopvet/loopvet
    import: github.com/loopvet/loopvet/plugin
    path: .
