- id: class-members
  title: Units that stand for the class
  cite: &method {document: consultation}
  basis: source
  summary: Reciprocating engines borrow the factor of OCGTs, and energy from waste that of biomass.
  for: class_winter
  function: stands_for_class
  takes: {technology: text}
  formula: >
    technology == ('ocgt' if like(technology_class, 'reciprocating_*')
    else 'biomass' if technology_class == 'energy_from_waste' else technology_class)
  examples:
    - {given: {technology_class: reciprocating_engines, technology: ocgt}, expect: true}
    - {given: {technology_class: energy_from_waste, technology: biomass}, expect: true}
    - {given: {technology_class: ccgt, technology: ocgt}, expect: false}

- id: class-takes-unit
  title: A unit counts for this class and winter
  cite: &rule {document: rules, clause: 2.3.5}
  basis: derived
  summary: It is of the same winter, stands for the class, and counts.
  for: class_winter
  function: takes_unit
  takes: {its_season: text, technology: text, counted: boolean}
  formula: its_season == season and stands_for_class(technology) and given(counted) and counted
  examples:
    - {given: &takes {technology_class: ocgt, season: 2021/22, its_season: 2021/22, technology: ocgt, counted: yes}, expect: true}
    - {given: {<<: *takes, its_season: 2020/21}, expect: false}

- id: class-units
  title: Units counted
  cite: *rule
  basis: derived
  summary: A class with none in a winter has no figure for it.
  for: class_winter
  when: any(takes_unit(u.season, u.technology, u.counted) for u in every(unit_winter))
  figure: units
  formula: count(u for u in every(unit_winter) if takes_unit(u.season, u.technology, u.counted))
  examples:
    - given: &ocgt {technology_class: ocgt, season: 2021/22}
      with: &annex
        unit_winter:
          - {season: 2021/22, technology: ocgt, counted: yes, capacity_mw: 100, mean_available_mw: 200/3}
          - {season: 2021/22, technology: ocgt, counted: yes, capacity_mw: 20, mean_available_mw: 20}
          - {season: 2021/22, technology: ocgt, counted: no}
      expect: 2

- id: class-capacity-mw
  title: Capacity counted
  cite: *rule
  basis: reported
  summary: The sum over the units.
  for: class_winter
  when: given(units)
  figure: capacity_mw
  formula: sum(u.capacity_mw for u in every(unit_winter) if takes_unit(u.season, u.technology, u.counted))
  examples:
    - {given: *ocgt, with: *annex, expect: 120}

- id: class-available-mw
  title: Mean availability counted
  cite: *rule
  basis: reported
  summary: The sum over the units.
  for: class_winter
  when: given(units)
  figure: available_mw
  formula: >
    sum(u.mean_available_mw for u in every(unit_winter) if takes_unit(u.season, u.technology, u.counted))
  examples:
    - {given: *ocgt, with: *annex, expect: 260/3}

- id: class-availability
  title: Availability in the winter
  cite: {document: consultation, clause: Annex}
  basis: source
  summary: Mean availability over capacity.
  for: class_winter
  when: given(units)
  figure: availability
  percent: true
  formula: available_mw / capacity_mw
  examples:
    - {note: The annex's 72.22%., given: *ocgt, with: *annex, expect: 13/18}

- id: winters-wanted
  title: Winters to average
  cite: *rule
  basis: reported
  summary: The last seven.
  for: class_factor
  figure: winters_wanted
  formula: mel_winters
  examples:
    - {expect: 7}

- id: winter-averaged
  title: The winter is recent enough
  cite: *rule
  basis: assumed
  summary: >
    It is among the latest winters that have a figure. The source says the previous winters. Passing
    over one with no figure is our reading.
  for: class_winter
  when: given(availability)
  figure: averaged
  label: Winter included in the average
  formula: >
    count(w for w in class_factor.members if w.season > season and given(w.availability))
    < class_factor.winters_wanted
  examples:
    - given: &old {technology_class: ocgt, season: 2019/20, availability: 0.9, class_factor.winters_wanted: 2}
      with: {class_winter: [&new {technology_class: ocgt, season: 2020/21, availability: 0.8}]}
      expect: true
    - {given: *old, with: {class_winter: [*new, {<<: *new, season: 2021/22}]}, expect: false}

- id: winters-averaged
  title: Winters averaged
  cite: *rule
  basis: derived
  summary: How many winters the factor rests on.
  for: class_factor
  when: any(given(w.averaged) for w in members)
  figure: winters
  formula: count(w for w in members if given(w.averaged) and w.averaged)
  examples:
    - with: &winters
        class_winter:
          - {season: 2018/19, availability: 0.5, averaged: no}
          - {season: 2019/20, availability: 0.7085, averaged: yes}
          - {season: 2020/21, availability: 0.8403, averaged: yes}
          - {season: 2021/22}
      expect: 2

- id: class-factor
  title: De-rating Factor of the class
  cite: *rule
  basis: reported
  summary: The mean of the winters.
  assumes: It is rounded to a hundredth of a per cent, as in the consultation's Table 2.
  for: class_factor
  when: given(winters)
  figure: derating_factor
  formula: round(mean(w.availability for w in members if given(w.averaged) and w.averaged), 4)
  examples:
    - {note: Diesel engines in the source's Table 2., with: *winters, expect: 0.7744}
    - {with: {class_winter: [{availability: 13/18, averaged: yes}]}, expect: 0.7222}

- id: factor-possible
  title: The factor is at most 1
  cite: *rule
  basis: derived
  summary: A class cannot be more than fully available.
  for: class_factor
  when: given(derating_factor)
  require: derating_factor <= 1
  message: >
    The factor for {technology_class} is {derating_factor}, and cannot be above 1. A stated
    capacity_mw may be lower than its unit's readings.
  examples:
    - {given: {derating_factor: 1}, expect: pass}
    - {given: {derating_factor: 1.0001}, expect: fail}

- id: enough-winters
  title: There are enough winters
  cite: *rule
  basis: derived
  summary: A factor from fewer winters is given, and queried.
  for: class_factor
  when: given(winters)
  require: winters == winters_wanted
  severity: query
  message: The factor for {technology_class} rests on {winters} of the {winters_wanted} winters wanted.
  examples:
    - {given: {winters: 7}, expect: pass}
    - {given: {winters: 6}, expect: query}
