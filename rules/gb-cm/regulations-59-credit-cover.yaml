- id: credit-cover-rate
  title: Rate of credit cover
  cite: &cover {document: regulations, clause: reg. 59}
  basis: source
  summary: >
    Unproven DSR and new build CMUs give cover, and any other that states some. Regulation 59A keeps
    the earlier rates for applications made before 17 July 2026.
  for: component
  when: >
    given(derating_factor) and given(cmu_category)
    and (cmu_category == 'unproven_dsr' or cmu_category in new_build_categories
    or given(stated_credit_cover_gbp) and stated_credit_cover_gbp > 0)
  figure: credit_cover_rate
  ordered: true
  cases:
    - if: cmu_category == 'unproven_dsr' and obligation_years <= one_year
      then: earlier_unproven_dsr_cover_rate if applied_before(cover_changed_in) else unproven_dsr_cover_rate
    - if: cmu_category in new_build_categories and given(milestone_missed) and milestone_missed
      then: earlier_missed_milestone_cover_rate if applied_before(cover_changed_in) else missed_milestone_cover_rate
    - otherwise: earlier_standard_cover_rate if applied_before(cover_changed_in) else standard_cover_rate
  examples:
    - {given: &dsr {derating_factor: 0.8, cmu_category: unproven_dsr, obligation_years: 1}, expect: 6500}
    - {given: {<<: *dsr, obligation_years: 2, milestone_missed: yes}, expect: 13000}
    - {given: {<<: *dsr, obligation_years: null}, expect: missing_input}
    - {given: &new {<<: *dsr, cmu_category: new_build_generating}, expect: 13000}
    - {given: {<<: *new, milestone_missed: no}, expect: 13000}
    - {given: {<<: *new, milestone_missed: yes}, expect: 19500}
    - {given: {<<: *dsr, auction: 2029/30 T-4}, expect: 5000}
    - {given: {<<: *new, auction: 2029/30 T-4}, expect: 10000}
    - {given: {<<: *new, auction: 2029/30 T-4, milestone_missed: yes}, expect: 15000}
    - {given: {<<: *new, auction: 2030/31 T-4}, expect: 13000}
    - {version: 2020, given: *dsr, expect: 5000}
    - {version: 2020, given: *new, expect: 10000}
    - {version: 2020, given: {<<: *new, milestone_missed: yes}, expect: 15000}
    - {given: &old {<<: *dsr, cmu_category: existing_generating}, expect: not_applicable}
    - {given: {<<: *old, stated_credit_cover_gbp: 0}, expect: not_applicable}
    - {given: {<<: *old, stated_credit_cover_gbp: 1}, expect: 13000}
    - {given: {derating_factor: 0.8}, expect: not_applicable}

- id: credit-cover-amount
  title: Applicant Credit Cover
  cite: *cover
  basis: source
  summary: The rate, for each MW of De-rated Capacity.
  for: component
  when: given(credit_cover_rate)
  figure: credit_cover_gbp
  formula: credit_cover_rate * derated_mw
  examples:
    - {given: {credit_cover_rate: 10000, derated_mw: 3.698}, expect: 36980}

- id: cmu-credit-cover
  title: Applicant Credit Cover of the CMU
  cite: *cover
  basis: derived
  summary: The sum over its components.
  for: cmu
  when: any(given(c.credit_cover_gbp) for c in members)
  figure: total_credit_cover_gbp
  formula: sum(c.credit_cover_gbp for c in members if c.counted)
  examples:
    - {with: {component: [{credit_cover_gbp: 10}, {credit_cover_gbp: 5}, {credit_cover_gbp: 5, counted: no}]}, expect: 15}
    - {with: {component: [{credit_cover_gbp: 10}, {}]}, expect: missing_input}

- id: credit-cover
  title: The stated credit cover is right
  cite: *cover
  basis: derived
  summary: >
    An amount of 0 has been released, or was never due. Another that differs is queried, since a
    partial release or a notice to increase it does not show in the register.
  for: cmu
  when: any(given(c.stated_credit_cover_gbp) and c.stated_credit_cover_gbp > 0 for c in members)
  require: only(c.stated_credit_cover_gbp for c in members) == total_credit_cover_gbp
  severity: query
  message: >
    £{only(c.stated_credit_cover_gbp for c in members)} of credit cover is stated. These rates give
    £{total_credit_cover_gbp}. They go by the auction or, if none is named, by --as-of.
  examples:
    - {given: {total_credit_cover_gbp: 1}, with: {component: [{stated_credit_cover_gbp: 1}, {}]}, expect: pass}
    - {given: {total_credit_cover_gbp: 10}, with: {component: [{stated_credit_cover_gbp: 9}]}, expect: query}
    - {with: {component: [{stated_credit_cover_gbp: 0}]}, expect: not_applicable}
    - {expect: not_applicable}
