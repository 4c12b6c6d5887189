- id: unit-technology
  title: Technology of the unit
  cite: &rule {document: rules, clause: 2.3.5}
  basis: derived
  summary: That of its site.
  for: unit_winter
  figure: technology
  formula: site.site_technology
  examples:
    - {given: {site.technology: ocgt}, expect: ocgt}

- id: unit-metered-output
  title: The unit is judged on its metered output
  cite: *rule
  basis: reported
  summary: No unit is. Every one is judged on its Maximum Export Limits.
  for: unit_winter
  function: by_output
  formula: "false"
  examples:
    - {expect: false}

- id: unit-quantity
  title: Readings that stand for availability
  cite: *rule
  basis: reported
  summary: Embedded technologies have no Maximum Export Limits, and are not measured by them.
  for: unit_winter
  when: technology != 'other' and (by_output() or technology not in embedded_technologies)
  figure: quantity
  formula: "'output_mw' if by_output() else 'mel_mw'"
  examples:
    - {given: {technology: ocgt}, expect: mel_mw}
    - {given: {technology: reciprocating_gas}, expect: not_applicable}
    - {given: {technology: other}, expect: not_applicable}

- id: unit-days
  title: Days on which the unit is measured
  cite: *rule
  basis: reported
  summary: The winter's selected days. A winter that is left out has none.
  for: unit_winter
  when: given(quantity) and given(winter.mel_days)
  figure: days
  formula: winter.ccgt_days if technology == 'ccgt' else winter.mel_days
  examples:
    - {given: &days {technology: ccgt, winter.mel_days: [a, b], winter.ccgt_days: [b]}, expect: [b]}
    - {given: {<<: *days, technology: ocgt}, expect: [a, b]}
    - {given: {<<: *days, technology: other}, expect: not_applicable}

- id: unit-days-known
  title: Days on which its availability is known
  cite: *rule
  basis: assumed
  summary: A day with no reading in the window is left out of the unit's mean.
  for: unit_winter
  when: given(days)
  figure: days_known
  label: Days with known availability
  formula: days_read(unit_id, quantity, days, mel_first_period, mel_last_period)
  examples:
    - {given: &unit {unit_id: U, technology: ocgt, days: [a]}, engine: {"days_read(U, mel_mw, a, 15, 38)": 1}, expect: 1}

- id: unit-capacity
  title: Capacity of the unit
  cite: *rule
  basis: reported
  summary: >
    The 95th percentile of its readings over the winter, unless the study states one. The stated
    capacity and linear interpolation of the percentile are ours.
  for: unit_winter
  when: given(days) and (given(site.capacity_mw) or days_known > 0)
  figure: capacity_mw
  formula: >
    site.capacity_mw if given(site.capacity_mw)
    else unit_percentile(unit_id, quantity, season, winter_months, capacity_percentile)
  examples:
    - given: {<<: *unit, days_known: 1}
      engine: {"unit_percentile(U, mel_mw, 1, november, december, january, february, 0.95)": 98}
      expect: 98
    - {given: {<<: *unit, days_known: 0, site.capacity_mw: 100}, expect: 100}
    - {given: {<<: *unit, days_known: 0}, expect: not_applicable}

- id: unit-availability
  title: Mean availability of the unit
  cite: *rule
  basis: reported
  summary: Its mean Maximum Export Limit in the window.
  for: unit_winter
  when: given(days) and days_known > 0
  figure: mean_available_mw
  formula: unit_mean(unit_id, quantity, days, mel_first_period, mel_last_period)
  examples:
    - {given: {<<: *unit, days_known: 1}, engine: {unit_mean: 91.5}, expect: 91.5}
    - {given: {<<: *unit, days_known: 0}, expect: not_applicable}

- id: unit-eligible
  title: The unit may count
  cite: *rule
  basis: reported
  summary: Every measured unit may, whatever contracts it has.
  for: unit_winter
  function: eligible
  formula: given(days)
  examples:
    - {given: {days: [a], site.stor: yes}, expect: true}

- id: unit-counted
  title: The unit counts in this winter
  cite: *rule
  basis: assumed
  summary: >
    It needs a known availability and a capacity above zero. That is our reading. The source does
    not cover such units.
  for: unit_winter
  when: given(days)
  figure: counted
  label: Unit counted
  formula: eligible() and given(mean_available_mw) and capacity_mw > 0
  examples:
    - {given: &counts {days: [a], mean_available_mw: 0, capacity_mw: 1}, expect: true}
    - {given: {<<: *counts, capacity_mw: 0}, expect: false}

- id: unit-drops-out
  title: The unit does not drop out
  cite: &method {document: consultation}
  basis: derived
  summary: A peaker that runs for under 5% of the time has a 95th percentile of zero.
  for: unit_winter
  when: eligible()
  require: counted
  severity: query
  message: >
    {unit_id} is left out of winter {season}:
    {'its capacity comes to 0 MW, as a peaker that seldom runs does. State its capacity_mw'
    if given(mean_available_mw) else 'it has no usable readings on the selected days'}.
  examples:
    - {given: {<<: *counts, capacity_mw: 0}, expect: query}
    - {given: *counts, expect: pass}

- id: unit-gaps
  title: The unit's readings are whole
  cite: *method
  basis: assumed
  summary: >
    Gaps are not read as zero, unless the study says absent_is_zero. The source does not cover gaps,
    so this is our reading.
  for: unit_winter
  when: given(counted) and counted and not (study.days_listed and given(site.capacity_mw))
  require: periods_read(unit_id, quantity, season, winter_months) == periods_in(season, winter_months)
  severity: query
  warn_when: study.absent_is_zero
  message: >
    {unit_id} has no {quantity} for
    {periods_in(season, winter_months) - periods_read(unit_id, quantity, season, winter_months)} of the
    {periods_in(season, winter_months)} periods of winter {season}. They were
    {'taken as zero' if study.absent_is_zero else 'left out'}; {days_known} of its {length(days)}
    selected days are known.
  examples:
    - {given: &gaps {technology: ocgt, counted: yes, study.days_listed: no, site.capacity_mw: 5}, engine: {periods_read: 5759, periods_in: 5760}, expect: query}
    - {given: {<<: *gaps, study.absent_is_zero: yes}, engine: {periods_read: 5759, periods_in: 5760}, expect: warn}
    - {given: *gaps, engine: {periods_read: 5760, periods_in: 5760}, expect: pass}
    - {given: {<<: *gaps, study.days_listed: yes}, expect: not_applicable}

- id: unit-listed-days-known
  title: The unit is known on every listed day
  cite: *method
  basis: assumed
  summary: >
    Where days and capacities are listed, only the readings on those days matter. The source does
    not cover gaps, so this is our reading.
  for: unit_winter
  when: given(counted) and counted and study.days_listed
  require: days_known == length(days)
  severity: query
  message: "{unit_id} is known on only {days_known} of the {length(days)} days listed in {season}."
  examples:
    - {given: &known {counted: yes, study.days_listed: yes, days: [a, b], days_known: 1}, expect: query}
    - {given: {<<: *known, study.days_listed: no}, expect: not_applicable}

- id: unit-listed-periods-known
  title: The unit has a limit in every period of the listed days
  cite: *method
  basis: assumed
  summary: Its mean is over the periods that it has. The source does not cover gaps.
  for: unit_winter
  when: given(counted) and counted and study.days_listed and quantity == 'mel_mw' and days_known == length(days)
  require: periods_unread(unit_id, quantity, days, mel_first_period, mel_last_period) == 0
  severity: query
  message: >
    {unit_id} has no limit for
    {periods_unread(unit_id, quantity, days, mel_first_period, mel_last_period)} periods of the days
    listed in {season}. They were left out of its mean.
  examples:
    - {given: &holes {<<: *known, quantity: mel_mw, days_known: 2}, engine: {periods_unread: 1}, expect: query}
    - {given: *holes, engine: {periods_unread: 0}, expect: pass}
    - {given: {<<: *holes, days_known: 1}, expect: not_applicable}
    - {given: {<<: *holes, quantity: output_mw}, expect: not_applicable}
    - {given: {<<: *holes, study.days_listed: no}, expect: not_applicable}
    - {given: {<<: *holes, counted: no}, expect: not_applicable}
