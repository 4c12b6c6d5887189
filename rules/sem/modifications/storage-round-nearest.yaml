id: storage-round-nearest
title: Round storage duration to the nearest column
status: considered in the consultation, not preferred
cite: {document: consultation, clause: 4.4.2}
summary: In place of interpolation, a duration goes to the nearest column. Half way goes up.

replace:
  - id: storage-duration
    basis: source
    summary: The nearest column, counting 0 h as one. Half way goes up.
    formula: >
      column_above(table, hours)
      if hours >= (column_below(table, hours) + column_above(table, hours)) / 2
      else column_below(table, hours)
    examples:
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 15 min}, expect: 0.5}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 10 min}, expect: 0}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 96 min}, expect: 1.5}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 105 min}, expect: 2}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: unlimited}, expect: 6}
