- id: capcode-check
  name: capcode check
  description: Check capacity-market submissions against their rules.
  entry: capcode check --separately
  language: python
  files: (^|/)submissions/.*\.(ya?ml|json|csv|tsv|xlsx)$
  exclude: \.schema\.json$
  require_serial: true
