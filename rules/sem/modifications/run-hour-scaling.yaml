id: run-hour-scaling
title: Scale the factor of units with limited run hours
status: put out for consultation
cite: {document: consultation, clause: "5.1"}
summary: A unit that may run for fewer hours than a threshold has its factor cut in proportion.

claims:
  - says: It never raises a unit's de-rated capacity.
    formula: after(derated_total_mw) <= before(derated_total_mw)
    tables: invented
  - says: A unit with no run-hour limit keeps its factor.
    formula: after(derating_factor_total) == before(derating_factor_total)
    assume: not given(run_hour_limit_h)
    tables: invented

parameters:
  run_hour_threshold_h:
    description: >
      Run hours that earn the whole factor. The source's example uses 340. Its words, four hours
      each weekday from November to March, come to about 428.
    unit: h
    value: 340
    minimum: 1
    maximum: 8784
    cite: {document: consultation, clause: "5.1"}
    basis: source

add:
  - id: run-hour-scale
    title: Run-hour scaling factor
    basis: source
    summary: The limit over the threshold, and at most 1.
    for: unit
    when: given(run_hour_limit_h)
    figure: run_hour_scale
    formula: min(1, run_hour_limit_h / run_hour_threshold_h)
    examples:
      - {note: The consultation's example., given: {run_hour_limit_h: 170}, expect: 0.5}
      - {given: {run_hour_limit_h: 500}, expect: 1}

replace:
  - id: derating-factor
    basis: assumed
    summary: The source scales the factor. Rounding it before and after is our reading.
    formula: >
      round(round(look_up(curve_for(hours), size_mw, hours), 3)
      * (run_hour_scale if given(run_hour_limit_h) else 1), 3)
    examples:
      - note: 0.4794 is first rounded to 0.479; nine tenths of that is 0.4311.
        tables: consultation-table-2
        given: &unit {technology_class: pumped_hydro_storage, size_mw: 100, hours: 96 min, run_hour_limit_h: 306}
        expect: 0.431
      - note: 0.479 x 0.8 is 0.3832. Scaling before rounding would give 0.384.
        tables: consultation-table-2
        given: {<<: *unit, run_hour_limit_h: 272}
        expect: 0.383
      - {tables: consultation-table-2, given: {<<: *unit, run_hour_limit_h: null}, expect: 0.479}
