- id: capcode-check
  name: capcode check
  description: Check capacity-market submissions against their rules.
  entry: capcode hook
  language: python
  # A table, a rule or a deletion anywhere can change a verdict, so every commit is checked.
  always_run: true
  files: (^|/)submissions/|(^|/)(capcode|pyproject)\.toml$
  require_serial: true
