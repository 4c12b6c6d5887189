id: embedded-2022
title: De-rate embedded generation from its metered output
status: put out for consultation in January 2022
cite: {document: consultation}
summary: >
  Reciprocating engines and energy from waste get factors of their own. A unit that runs at all in
  the evening peak of a high-demand day is taken to be wholly available that day.

headline: {winter: [day_count, selected_days]}

parameters:
  output_first_period: &period
    description: The first settlement period of the evening peak, from 17:00. The source gives clock times.
    value: 35
    minimum: 1
    maximum: 48
    whole: true
    cite: &method {document: consultation}
    basis: derived
  output_last_period: {<<: *period, description: "Its last, to 19:00.", value: 38}
  output_top_share:
    {description: The share of days that is selected., value: 0.1, minimum: 0, maximum: 1, cite: *method, basis: source}
  output_winters:
    {description: How many winters are averaged., value: 3, minimum: 1, maximum: 50, whole: true, cite: *method, basis: source}
  day_series:
    description: The series whose daily peaks select the days.
    type: text
    choices: [demand, prices]
    value: demand
    cite: *method
    basis: source
  engine_technologies:
    description: The technologies that stand for the class reciprocating_engines.
    type: text
    choices: [reciprocating_gas, reciprocating_diesel]
    value: [reciprocating_gas]
    cite: {document: consultation, clause: question 4}
    basis: source

add:
  - id: selected-days
    title: Days for metered output
    basis: source
    summary: The top tenth of days.
    assumes: Days are ranked against every day of the winter, before the window's weekdays are kept.
    for: winter
    when: covered(day_series)
    figure: selected_days
    formula: days_by(day_series, output_top_share)
    examples:
      - given: {study.days_listed: no}
        engine:
          days_uncovered: 0
          "top_days(demand, 1, november, december, january, february, 0.1, december, january, february, monday, tuesday, wednesday, thursday, friday)": [2021-12-02]
        expect: [2021-12-02]

  - id: selected-day-count
    title: Number of days for metered output
    basis: derived
    summary: The source expects about twelve.
    for: winter
    when: given(selected_days)
    figure: day_count
    formula: length(selected_days)
    examples:
      - {given: {selected_days: [2021-12-02]}, expect: 1}

  - id: series-whole
    title: The series that selects the days is whole
    basis: assumed
    summary: >
      Demand that the study gives has a check of its own. The source does not cover gaps, so this is
      our reading.
    for: winter
    when: day_series != 'demand' or not study.has_demand
    require: whole(day_series)
    severity: query
    message: >
      The {day_series} data are missing or incomplete on
      {days_uncovered(day_series, season, winter_months)} of the {days_in(season, winter_months)}
      days of winter {season}, so {'those days are' if covered(day_series) else 'the winter is'} left out.
    examples:
      - {given: &gappy {study.has_demand: yes, study.days_listed: no, metered: yes}, expect: not_applicable}
      - {given: *gappy, set: {day_series: prices}, engine: {days_uncovered: 43}, expect: query}

  - id: output-availability
    title: Availability from metered output
    cite: {document: consultation, clause: Annex}
    basis: source
    summary: Whole capacity on each day with any output in the window, and nothing on the others.
    assumes: The mean is taken over the known days alone.
    for: unit_winter
    function: from_output
    formula: >
      capacity_mw * days_running(unit_id, quantity, days, output_first_period, output_last_period)
      / days_known
    examples:
      - note: Unit A of the annex.
        given: &unit {unit_id: A, technology: reciprocating_gas, days: [a, b, c], capacity_mw: 100, days_known: 3}
        engine: {"days_running(A, output_mw, a, b, c, 35, 38)": 2}
        expect: 200/3

  - id: on-stor
    title: The unit is paid to stand by
    basis: source
    summary: A unit with a STOR contract may be available and still not run.
    for: unit_winter
    function: on_stor
    formula: by_output() and given(site.stor) and site.stor
    examples:
      - {given: {technology: reciprocating_gas, site.stor: yes}, expect: true}
      - {given: {technology: ocgt, site.stor: yes}, expect: false}

  - id: stor-known
    title: The study says which units have STOR contracts
    basis: derived
    summary: A register does not, and STOR units left in would pull the factor down.
    for: study
    require: any(given(s.stor) for s in every(site))
    severity: query
    message: >-
      No unit says whether it has a STOR contract, so none is taken to. Add a stor column, or list
      the units under units_with.
    examples:
      - {with: {site: [{stor: no}, {}]}, expect: pass}
      - {with: {site: [{}]}, expect: query}

replace:
  - id: unit-metered-output
    basis: source
    summary: Embedded technologies are. The others keep their Maximum Export Limits.
    formula: technology in embedded_technologies
    examples:
      - {given: {technology: energy_from_waste}, expect: true}

  - id: unit-days
    basis: source
    summary: Metered output has days of its own.
    when: given(quantity) and (given(winter.selected_days) if by_output() else given(winter.mel_days))
    ordered: true
    cases:
      - {if: by_output(), then: winter.selected_days}
      - {if: technology == 'ccgt', then: winter.ccgt_days}
      - {otherwise: winter.mel_days}
    examples:
      - {given: &days {technology: ccgt, winter.mel_days: [a, b], winter.ccgt_days: [b], winter.selected_days: [c]}, expect: [b]}
      - {given: {<<: *days, technology: reciprocating_gas}, expect: [c]}
      - {given: {<<: *days, technology: other}, expect: not_applicable}

  - id: unit-days-known
    basis: assumed
    summary: A day with no output and a gap in the window is unknown, and is left out of the mean.
    formula: >
      days_running(unit_id, quantity, days, output_first_period, output_last_period)
      + days_idle(unit_id, quantity, days, output_first_period, output_last_period) if by_output()
      else days_read(unit_id, quantity, days, mel_first_period, mel_last_period)
    examples:
      - {given: {technology: reciprocating_gas, days: [a]}, engine: {days_running: 2, days_idle: 1}, expect: 3}
      - {given: {technology: ocgt, days: [a]}, engine: {days_read: 1}, expect: 1}

  - id: unit-availability
    basis: source
    summary: From metered output for embedded technologies.
    formula: >
      from_output() if by_output() else unit_mean(unit_id, quantity, days, mel_first_period, mel_last_period)
    examples:
      - {given: *unit, engine: {days_running: 3}, expect: 100}
      - {given: {<<: *unit, technology: ocgt, days_known: 1}, engine: {unit_mean: 91.5}, expect: 91.5}
      - {given: {<<: *unit, days_known: 0}, expect: not_applicable}

  - id: unit-eligible
    basis: source
    summary: >
      STOR units are left out, as in the source's Table 2. Its question 5 leaves the choice open.
    formula: given(days) and not on_stor()
    examples:
      - {given: {<<: *unit, site.stor: yes}, expect: false}
      - {given: *unit, expect: true}

  - id: class-members
    basis: source
    summary: >
      Each technology stands for itself, and gas engines alone for reciprocating engines. The
      source's question 4 leaves that choice open.
    formula: >
      technology in engine_technologies if technology_class == 'reciprocating_engines'
      else technology == technology_class
    examples:
      - {given: {technology_class: reciprocating_engines, technology: reciprocating_gas}, expect: true}
      - {given: {technology_class: reciprocating_engines, technology: reciprocating_diesel}, expect: false}
      - {given: {technology_class: energy_from_waste, technology: energy_from_waste}, expect: true}

  - id: winters-wanted
    basis: source
    summary: Three for metered output, which has a shorter history.
    formula: >
      output_winters if technology_class == 'reciprocating_engines'
      or technology_class in embedded_technologies else mel_winters
    examples:
      - {given: {technology_class: reciprocating_engines}, expect: 3}
      - {given: {technology_class: ocgt}, expect: 7}
