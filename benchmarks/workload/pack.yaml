id: workload
title: The benchmark's workload. Its rules and factors are invented.
documents:
  benchmark: {short: Benchmark, title: The capcode benchmark, status: invented}
versions:
  "1": {from: 2020-01-01}
records:
  unit:
    key: [unit_id]
    fields:
      unit_id: {type: text}
      existing: {unit: MW}
      total: {unit: MW}
      hours: {unit: h}
      nominated: {unit: MW}
      commissioned: {unit: MW}
table_keys:
  technology_class: {type: text}
tables:
  factors: {file: tables/factors.csv, title: Made-up factors, status: invented}
