- id: gross-existing
  title: Gross De-Rated Capacity (Existing)
  cite: &e82 {document: cmc, clause: E.8.2}
  basis: assumed
  summary: The nomination, held within its band.
  for: unit
  figure: gross_derated_existing_mw
  formula: >
    derated_existing_mw if set_by_operators or initial_capacity_existing_mw == 0
    else clamp(nominated_existing_mw, existing_nomination_min_mw, existing_nomination_max_mw)
  examples:
    - given: &existing
        {initial_capacity_existing_mw: 25, derated_existing_mw: 19, set_by_operators: no,
         existing_nomination_min_mw: 15, existing_nomination_max_mw: 20, nominated_existing_mw: 18}
      expect: 18
    - {given: {<<: *existing, nominated_existing_mw: 21}, expect: 20}
    - {given: {<<: *existing, nominated_existing_mw: 3}, expect: 15}
    - {given: {<<: *existing, set_by_operators: yes}, expect: 19}
    - {given: {<<: *existing, nominated_existing_mw: null}, expect: missing_input}
    - {given: {initial_capacity_existing_mw: 0}, expect: 0}

- id: gross-new
  title: Gross De-Rated Capacity (New)
  cite: *e82
  basis: assumed
  summary: >
    The nomination, held so that existing and new together lie within the total band, and never
    below zero. A unit that adds no MW need nominate nothing.
  for: unit
  figure: gross_derated_new_mw
  ordered: true
  cases:
    - {if: set_by_operators, then: "max(0, derated_total_mw - gross_derated_existing_mw)"}
    - if: given(nominated_new_mw) or initial_capacity_total_mw > initial_capacity_existing_mw
      then: clamp(nominated_new_mw, new_nomination_min_mw, new_nomination_max_mw)
    - {otherwise: 0}
  examples:
    - given: &new
        {initial_capacity_existing_mw: 10, initial_capacity_total_mw: 50, set_by_operators: no,
         derated_total_mw: 39, gross_derated_existing_mw: 8, new_nomination_min_mw: 12,
         new_nomination_max_mw: 32, nominated_new_mw: 30}
      expect: 30
    - {given: {<<: *new, nominated_new_mw: 33}, expect: 32}
    - {given: {<<: *new, set_by_operators: yes}, expect: 31}
    - {given: {<<: *new, set_by_operators: yes, derated_total_mw: 7}, expect: 0}
    - {given: {<<: *new, nominated_new_mw: null}, expect: missing_input}
    - {given: {<<: *new, nominated_new_mw: null, initial_capacity_existing_mw: 50}, expect: 0}

- id: gross-total
  title: Gross De-Rated Capacity (Total)
  cite: *e82
  basis: assumed
  summary: Existing and new together.
  for: unit
  figure: gross_derated_total_mw
  formula: gross_derated_existing_mw + gross_derated_new_mw
  examples:
    - {given: {gross_derated_existing_mw: 8, gross_derated_new_mw: 30}, expect: 38}

- id: gross-factor
  title: Gross De-Rating Factor
  cite: {document: cmc, clause: Appendix E 3(b)}
  basis: reported
  summary: The share of Initial Capacity that qualifies, after any voluntary reduction.
  for: unit
  when: initial_capacity_total_mw > 0
  figure: gross_derating_factor
  formula: round(gross_derated_total_mw / initial_capacity_total_mw, 3)
  examples:
    - {given: {gross_derated_total_mw: 0.6, initial_capacity_total_mw: 0.9}, expect: 0.667}
    - {given: {initial_capacity_total_mw: 0}, expect: not_applicable}

- id: nomination-existing
  title: The existing nomination is within its band
  cite: *e82
  basis: assumed
  summary: A nomination passes when the operators would leave it as it is.
  for: unit
  when: not set_by_operators and (given(nominated_existing_mw) or initial_capacity_existing_mw > 0)
  stage: qualification
  withholds: []
  require: nominated_existing_mw == gross_derated_existing_mw
  message: >
    {nominated_existing_mw} MW is nominated as existing capacity.
    {'It must be' if existing_nomination_min_mw == existing_nomination_max_mw
    else 'The accepted band is'}
    {existing_nomination_min_mw to existing_nomination_max_mw} MW, so the operators would set
    {gross_derated_existing_mw} MW.
  examples:
    - {given: {<<: *existing, nominated_existing_mw: 20}, expect: pass}
    - {given: {<<: *existing, nominated_existing_mw: 20.001}, expect: fail}
    - {given: {<<: *existing, set_by_operators: yes}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 1}, expect: missing_input}
    - {given: {initial_capacity_existing_mw: 0}, expect: not_applicable}
    - {given: {initial_capacity_existing_mw: 0, nominated_existing_mw: 5}, expect: fail}

- id: nomination-new
  title: The new nomination is within its band
  cite: *e82
  basis: assumed
  summary: A nomination passes when the operators would leave it as it is.
  for: unit
  when: >
    not set_by_operators
    and (given(nominated_new_mw) or initial_capacity_total_mw > initial_capacity_existing_mw)
  stage: qualification
  withholds: []
  require: nominated_new_mw == gross_derated_new_mw
  message: >
    {nominated_new_mw} MW is nominated as new capacity.
    {'It must be' if new_nomination_min_mw == new_nomination_max_mw
    else 'The accepted band is'}
    {new_nomination_min_mw to new_nomination_max_mw} MW, so the operators would set
    {gross_derated_new_mw} MW.
  examples:
    - {given: {<<: *new, nominated_new_mw: 12}, expect: pass}
    - {given: {<<: *new, nominated_new_mw: 11.999}, expect: fail}
    - {given: {<<: *new, nominated_new_mw: null}, expect: missing_input}
    - {given: {<<: *new, nominated_new_mw: null, initial_capacity_existing_mw: 50}, expect: not_applicable}
