- id: adjustment-factor
  title: Storage Adjustment Factor
  cite: &step4 {document: consultation, clause: 4.3 step 4}
  basis: source
  summary: The ratio by which the factors of storage are adjusted.
  assumes: >
    It is not rounded. The sample prints 1.108, but only the exact ratio gives all of its Table 2.
  for: study
  when: with_storage
  figure: adjustment_factor
  formula: drf_existing / drf_reference
  examples:
    - {given: {with_storage: yes, drf_existing: 229/302, drf_reference: 0.684}, expect: 28625/25821}

- id: adjustment-above-one
  title: The adjustment is above 1
  cite: *step4
  basis: source
  summary: Each further MW of storage is worth less, so the existing storage should beat the margin.
  for: study
  when: with_storage
  require: adjustment_factor > 1
  severity: query
  message: >
    The adjustment factor is {adjustment_factor}, and the method expects it to be above 1. Check the
    existing storage and the results of steps 1 and 2.
  examples:
    - {given: {with_storage: yes, adjustment_factor: 1.001}, expect: pass}
    - {given: {with_storage: yes, adjustment_factor: 1}, expect: query}

- id: final-factor
  title: Final De-Rating Factor
  cite: {document: consultation, clause: 4.3 step 5}
  basis: source
  summary: >
    Storage factors are adjusted and capped. Other classes keep their marginal factors. The cap is
    in footnote 4 of 4.3.1.
  assumes: It is rounded to three places, as in Table 2.
  for: cell
  figure: final_factor
  formula: >
    round(min(factor_cap, initial_factor * study.adjustment_factor)
    if technology_class in storage_classes else initial_factor, 3)
  examples:
    - given: &cell {technology_class: pumped_hydro_storage, initial_factor: 0.205, study.adjustment_factor: 28625/25821}
      expect: 0.227
    - {given: {<<: *cell, initial_factor: 0.95}, expect: 1}
    - {given: {<<: *cell, technology_class: gas_turbine}, expect: 0.205}

- id: factor-capped
  title: The factor needs no cap
  cite: {document: consultation, clause: 4.3.1 footnote 4}
  basis: derived
  summary: The source calls a factor above 1 extremely unlikely, and caps it. The query is ours.
  for: cell
  when: technology_class in storage_classes
  require: initial_factor * study.adjustment_factor <= factor_cap
  severity: query
  message: >
    The factor would be {initial_factor * study.adjustment_factor}, and is capped at {factor_cap}.
  examples:
    - {given: {<<: *cell, initial_factor: 0.8, study.adjustment_factor: 1.25}, expect: pass}
    - {given: {<<: *cell, initial_factor: 0.801, study.adjustment_factor: 1.25}, expect: query}

- id: factor-possible
  title: The factors are at most 1
  cite: {document: cmc, clause: C.1.1.2(f)}
  basis: derived
  summary: A unit cannot be worth more than its size.
  for: cell
  require: max(initial_factor, final_factor) <= 1
  message: The initial factor is {initial_factor}, and the final one {final_factor}. Neither can be above 1.
  examples:
    - {given: {initial_factor: 1, final_factor: 1}, expect: pass}
    - {given: {initial_factor: 1.001, final_factor: 1}, expect: fail}
    - {given: {initial_factor: 1, final_factor: 1.001}, expect: fail}
