- id: elcc
  title: Effective Load Carrying Capability
  cite: &p2 {document: slides, clause: Procedure 2}
  basis: assumed
  summary: >
    The constant load that the unit lets the system add at the standard. The slides say "peak load".
    Adding it to every hour is our reading.
  for: cell
  figure: elcc_mw
  formula: storage_gain_by_days(technology_class, size_mw, hours, lole_standard_days, storage_efficiency)
  examples:
    - {given: {size_mw: 100, hours: 1}, engine: {"storage_gain_by_days(storage, 100, 1, 0.1, 1)": 26}, expect: 26}

- id: elcc-factor
  title: Capacity Discount Factor
  cite: *p2
  basis: source
  summary: ELCC over the rating. Rounding to three places is ours.
  for: cell
  figure: discount_factor
  formula: round(elcc_mw / size_mw, 3)
  examples:
    - {given: {size_mw: 100, elcc_mw: 26.04}, expect: 0.260}

- id: factor-possible
  title: The factor is at most 1
  cite: *p2
  basis: derived
  summary: A unit cannot carry more load than its rating.
  for: cell
  require: discount_factor <= 1
  message: The factor is {discount_factor}, and cannot be above 1. The load may have too few days near its peak.
  examples:
    - {given: {discount_factor: 1}, expect: pass}
    - {given: {discount_factor: 1.001}, expect: fail}

- id: elcc-factor-by-hours
  title: The factor at 2.4 hours a year
  cite: *p2
  basis: assumed
  summary: >
    Our own comparison, which the slides do not make. It is not in the table that `check` reads.
  for: cell
  figure: factor_by_hours
  label: Discount Factor by hours of lost load
  formula: >
    round(storage_gain(technology_class, size_mw, hours, comparison_standard_h, storage_efficiency) / size_mw, 3)
  examples:
    - {given: {size_mw: 100, hours: 1}, engine: {"storage_gain(storage, 100, 1, 2.4, 1)": 21.04}, expect: 0.210}

- id: largest-size
  title: Largest size studied
  cite: *p2
  basis: assumed
  summary: We take its factors to hold for any larger resource. The slides give no sizes.
  for: sizes
  figure: largest_mw
  formula: max(c.size_mw for c in members)
  examples:
    - {with: {cell: [{size_mw: 50}, {size_mw: 100}]}, expect: 100}

- id: band-top
  title: Top of the size band
  cite: *p2
  basis: assumed
  summary: The slides give factors by duration alone, so the largest size is an open band.
  for: cell
  when: size_mw < sizes.largest_mw
  figure: band_top_mw
  formula: size_mw
  examples:
    - {given: {size_mw: 50, sizes.largest_mw: 100}, expect: 50}
    - {given: {size_mw: 100}, expect: not_applicable}
