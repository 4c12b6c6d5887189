# The worked example in the annex of National Grid ESO's January 2022 consultation: 72.22%.
# The annex has one winter, and no dates or technology; these are invented.
method: gb-availability
rules: gb-cm+embedded-2022+output_winters=1
days: [2021-12-01, 2021-12-02, 2021-12-03]
units:
  - {unit_id: A, technology: reciprocating_gas, stor: no, capacity_mw: 100}
  - {unit_id: B, technology: reciprocating_gas, stor: no, capacity_mw: 20}
output: annex-output.csv
