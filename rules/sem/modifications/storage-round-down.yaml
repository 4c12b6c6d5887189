id: storage-round-down
title: Round storage duration down to a column
status: considered in the consultation, not preferred
cite: {document: consultation, clause: 4.4.2}
summary: In place of interpolation, a duration goes to the column at or below it.

claims:
  - says: It never raises a unit's de-rated capacity.
    formula: after(derated_total_mw) <= before(derated_total_mw)
    tables: invented

replace:
  - id: storage-duration
    basis: source
    summary: The column at or below, counting 0 h as one.
    formula: column_below(table, hours)
    examples:
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 29 min}, expect: 0}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 96 min}, expect: 1.5}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 10}, expect: 6}
