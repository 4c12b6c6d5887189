- id: full-penalty
  title: Whole penalty for not completing
  cite: {document: stromvkg, clause: "§ 64(2)"}
  basis: source
  summary: >
    It is a multiple of the bid price for each MW. The Act gives one only for the two periods that have
    an investment threshold.
  for: bid
  function: full_penalty
  cases:
    - if: term_years == long_term_years
      then: reduced_mw * long_term_penalty_multiple * price_eur_per_mw_year * one_year
      cite: {document: stromvkg, clause: "§ 64(2)(1)"}
    - if: term_years == medium_term_years
      then: reduced_mw * price_eur_per_mw_year * one_year
      cite: {document: stromvkg, clause: "§ 64(2)(2)"}
    - otherwise: unknown('the Act sets no penalty for this commitment period')
  examples:
    - {given: &won {term_years: 15, price_eur_per_mw_year: 150000, reduced_mw: 91}, expect: 20475000}
    - {given: {<<: *won, term_years: 7}, expect: 13650000}
    - {given: {<<: *won, term_years: 10}, expect: missing_input}

- id: penalty-share
  title: Share of the penalty for being late
  cite: {document: stromvkg, clause: "§ 64(3)"}
  basis: assumed
  summary: >
    The bands are the Act's. Each of exactly 2, 4, 6, 8 and 10 months is in two of them, and we take the
    lower share.
  for: bid
  when: given(months_late)
  figure: penalty_share
  percent: true
  ordered: true
  cases:
    - {if: 0 < months_late <= 2, then: 1 / 12, cite: {document: stromvkg, clause: "§ 64(3)(1)"}}
    - {if: 2 <= months_late <= 4, then: 1 / 8, cite: {document: stromvkg, clause: "§ 64(3)(2)"}}
    - {if: 4 <= months_late <= 6, then: 1 / 6, cite: {document: stromvkg, clause: "§ 64(3)(3)"}}
    - {if: 6 <= months_late <= 8, then: 1 / 4, cite: {document: stromvkg, clause: "§ 64(3)(4)"}}
    - {if: 8 <= months_late <= 10, then: 1 / 2, cite: {document: stromvkg, clause: "§ 64(3)(5)"}}
    - {if: 10 <= months_late <= 14, then: 3 / 4, cite: {document: stromvkg, clause: "§ 64(3)(6)"}}
    - {if: months_late > 14, then: 1, cite: {document: stromvkg, clause: "§ 64(3)(7)"}}
    - {otherwise: 0}
  examples:
    - {given: {months_late: 0}, expect: 0}
    - {given: {months_late: 0.1}, expect: 1/12}
    - {given: {months_late: 2}, expect: 1/12}
    - {given: {months_late: 2.1}, expect: 1/8}
    - {given: {months_late: 4}, expect: 1/8}
    - {given: {months_late: 4.1}, expect: 1/6}
    - {given: {months_late: 6}, expect: 1/6}
    - {given: {months_late: 6.1}, expect: 1/4}
    - {given: {months_late: 8}, expect: 1/4}
    - {given: {months_late: 8.1}, expect: 1/2}
    - {given: {months_late: 10}, expect: 1/2}
    - {given: {months_late: 10.1}, expect: 3/4}
    - {given: {months_late: 14}, expect: 3/4}
    - {given: {months_late: 14.1}, expect: 1}

- id: late-penalty
  title: Penalty for being late
  cite: {document: stromvkg, clause: "§ 64(1)(2) and § 64(3)"}
  basis: source
  summary: It is that share of the whole penalty. If the application to complete is refused, the whole is due.
  for: bid
  when: given(months_late)
  figure: late_penalty_eur
  unit: EUR
  formula: penalty_share * full_penalty()
  examples:
    - {given: {<<: *won, months_late: 3}, expect: 2559375}
