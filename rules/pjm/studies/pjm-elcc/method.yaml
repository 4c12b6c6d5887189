title: Capacity Discount Factors from effective load carrying capability
summary: A factor is the load that a storage unit lets the system add at one day in ten years, over its rating.
engine: adequacy
options:
  storage_classes: [storage]
  always_available_classes: [storage]
  sizes_mw: [100]
  hours: [1, 2, 3, 4, 5, 6]

parameters:
  lole_standard_days:
    description: The adequacy standard, in days with lost load a year.
    unit: days
    value: 0.1
    minimum: 0.0001
    maximum: 100
    cite: &p2 {document: slides, clause: Procedure 2}
    basis: source
  comparison_standard_h:
    description: >
      One day in ten years, read as hours. Counting days looks only at each day's peak, which
      flatters short storage, so factors at this standard are given beside them. The slides
      have no such standard.
    unit: h
    value: 2.4
    minimum: 0.001
    maximum: 1000
    cite: *p2
    basis: assumed
  storage_efficiency:
    description: Round-trip efficiency of storage for which the study gives none.
    value: 1
    minimum: 0.1
    maximum: 1
    cite: *p2
    basis: assumed

records:
  study: {single: true, hidden: true}
  storage:
    description: Storage that the system already has.
    key: [id]
    hidden: true
    fields:
      id: {type: text, required: true}
      technology_class: {type: text, required: true, choices: [storage]}
      count: {minimum: 1, maximum: 100, whole: true}
      unit_mw: {unit: MW, minimum: 0.001, required: true}
      storage_mwh: {unit: MWh, minimum: 0, required: true}
      forced_outage_rate: {minimum: 0, maximum: 1}
      efficiency: {minimum: 0.1, maximum: 1}
  cell:
    key: [technology_class, size_mw, hours]
    headline: [elcc_mw, discount_factor, factor_by_hours]
    measures: [discount_factor]
    fields:
      technology_class: {label: Resource Type, type: text, choices: [storage]}
      size_mw: {label: Rating of Resource, unit: MW, minimum: 0.001}
      hours: {label: Runtime Duration, unit: h, minimum: 0}
  sizes: {group: cell, key: [technology_class], hidden: true}

output:
  kind: cell
  columns: {technology_class: technology_class, size_up_to_mw: band_top_mw, hours: hours, factor: discount_factor}
  beside: [factor_by_hours]
