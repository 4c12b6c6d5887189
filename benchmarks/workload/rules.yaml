- &rule
  id: factor
  title: Part of the workload
  cite: {document: benchmark}
  basis: assumed
  summary: Invented.
  for: unit
  figure: derating
  formula: round(factor(curve('storage'), total, min(hours, 12)), 3)
- {<<: *rule, id: derated, figure: derated, formula: "round(derating * total, 3)"}
- &check {<<: *rule, figure: null, formula: null, message: Not met., id: check-1, require: existing >= 0}
- {<<: *check, id: check-2, require: existing <= total}
- {<<: *check, id: check-3, require: total > 0}
- {<<: *check, id: check-4, require: hours > 0}
- {<<: *check, id: check-5, require: derating <= 1}
- {<<: *check, id: check-6, require: nominated <= derated}
- {<<: *check, id: check-7, require: nominated >= 0.5 * derated}
- {<<: *check, id: check-8, require: commissioned - existing >= 0.9 * (total - existing)}
