- id: storage-duration
  title: Duration at which the curve is read
  cite: {document: consultation, clause: 4.4.4}
  basis: source
  summary: The unit's own duration, held at the last column.
  for: unit
  function: rated_duration
  takes: {table: curve, hours: h}
  formula: min(hours, last_column(table))
  examples:
    - {tables: 2018-19-t1, given: {table: other_storage, hours: 1.6}, expect: 1.6}
    - {tables: 2018-19-t1, given: {table: other_storage, hours: 10}, expect: 6}
    - {tables: 2018-19-t1, given: {table: other_storage, hours: unlimited}, expect: 6}

- id: rated-capacity
  title: Capacity that the factor multiplies
  cite: {document: consultation, clause: 4.4.2}
  basis: source
  summary: With interpolation, the whole capacity is de-rated, whatever its duration.
  for: unit
  function: rated_capacity
  takes: {size_mw: MW, hours: h}
  formula: size_mw
  examples:
    - {given: {size_mw: 40, hours: 0.25}, expect: 40}
