id: procedure-2
title: Value storage by its effective load carrying capability
status: proposed in December 2013, as the alternative to Procedure 1
cite: {document: slides, clause: Procedure 2}
summary: Capacity Value is Net Max Capacity times a discount factor for the duration. It needs tables.

headline: {resource: [discount_factor]}

add:
  - id: discount-factor
    title: Capacity Discount Factor
    basis: assumed
    summary: >
      Interpolated between the table's durations, from 0 at 0 hours. Beyond the last there is no
      factor, and the record is incomplete.
    for: resource
    figure: discount_factor
    formula: factor(curve('storage'), net_max_mw, duration_h)
    examples:
      - {tables: illustration, given: {net_max_mw: 10, storage_mwh: 20}, expect: 0.47}
      - {tables: illustration, given: {net_max_mw: 10, storage_mwh: 25}, expect: 0.57}
      - {tables: illustration, given: {net_max_mw: 10, storage_mwh: 48}, expect: missing_input}

replace:
  - id: capacity-value
    basis: source
    summary: Net Max Capacity times the discount factor.
    formula: net_max_mw * discount_factor
    examples:
      - {tables: illustration, given: {net_max_mw: 10, storage_mwh: 10}, expect: 2.6}
