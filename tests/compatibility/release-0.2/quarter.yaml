id: quarter
title: Short units count for a quarter
status: proposed
cite: {document: code, clause: "1"}
summary: A unit that lasts under two hours counts for a quarter.
replace:
  - id: derated
    basis: source
    summary: A unit that lasts under two hours counts for a quarter.
    formula: capacity_mw / 4 if hours < 2 else capacity_mw * 0.9
    examples:
      - {given: {capacity_mw: 10, hours: 1}, expect: 2.5}
