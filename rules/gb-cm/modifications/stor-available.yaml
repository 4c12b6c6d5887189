id: stor-available
title: Count STOR units as wholly available
status: an option in the January 2022 consultation
cite: {document: consultation, clause: Table 3}
summary: STOR units are paid to be available, so they are counted at 100% whether or not they ran.
requires: [embedded-2022]

replace:
  - id: unit-eligible
    basis: source
    summary: STOR units count too.
    formula: given(days)
    examples:
      - {given: {technology: reciprocating_gas, days: [a], site.stor: yes}, expect: true}

  - id: unit-availability
    basis: source
    summary: A STOR unit is available at its whole capacity.
    when: given(days) and (given(capacity_mw) if on_stor() else days_known > 0)
    ordered: true
    cases:
      - {if: on_stor(), then: capacity_mw}
      - {if: by_output(), then: from_output()}
      - {otherwise: "unit_mean(unit_id, quantity, days, mel_first_period, mel_last_period)"}
    examples:
      - {given: &stor {technology: reciprocating_gas, days: [a], capacity_mw: 20, days_known: 0, site.stor: yes}, expect: 20}
      - {given: {<<: *stor, site.stor: no}, expect: not_applicable}
      - {given: {<<: *stor, site.stor: no, days_known: 1}, engine: {days_running: 0}, expect: 0}
