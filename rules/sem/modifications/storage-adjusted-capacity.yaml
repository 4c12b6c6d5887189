id: storage-adjusted-capacity
title: Adjusted Storage Unit Capacity
status: considered in the consultation, not preferred
cite: {document: consultation, clause: 4.4.2}
summary: >
  In place of interpolation, a unit is de-rated as the smaller unit that its energy could run for
  the hours of the next column up.

replace:
  - id: storage-duration
    basis: source
    summary: The column at or above.
    formula: column_above(table, hours)
    examples:
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 96 min}, expect: 2}
      - {tables: 2018-19-t1, given: {table: other_storage, hours: 1.5}, expect: 1.5}

  - id: rated-capacity
    title: Adjusted Storage Unit Capacity
    basis: source
    summary: Capacity times hours over the next column up. Beyond the last column it is unchanged.
    formula: >
      size_mw * hours / column_above(curve_for(hours), hours)
      if by_duration(curve_for(hours)) and 0 < hours < last_column(curve_for(hours)) else size_mw
    examples:
      - {tables: &t2 consultation-table-2, given: &unit {technology_class: pumped_hydro_storage, size_mw: 40, hours: 15 min}, expect: 20}
      - {tables: *t2, given: {<<: *unit, size_mw: 100, hours: 96 min}, expect: 80}
      - {tables: *t2, given: {<<: *unit, hours: 0}, expect: 40}
      - {tables: *t2, given: {<<: *unit, hours: 7}, expect: 40}
      - {tables: invented, given: {technology_class: hydro, size_mw: 40}, expect: 40}
