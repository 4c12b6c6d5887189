- id: bid-security
  title: Bid security
  cite: {document: stromvkg, clause: "§ 42"}
  basis: source
  summary: It is a share of the price cap for each MW, whatever price is bid.
  for: bid
  figure: bid_security_eur
  unit: EUR
  formula: bid_security_share * price_cap * one_year * reduced_mw
  examples:
    - {given: {reduced_mw: 425}, expect: 15555000}

- id: security-lodged
  title: The bid security was lodged in full
  cite: {document: stromvkg, clause: "§ 42 and § 49(1)(1)"}
  basis: source
  summary: It is due by the bid date.
  for: bid
  require: security_eur >= bid_security_eur
  message: €{security_eur} was lodged, and the bid security is €{bid_security_eur}.
  examples:
    - {given: {security_eur: 36600, bid_security_eur: 36600}, expect: pass}
    - {given: {security_eur: 36599.99, bid_security_eur: 36600}, expect: fail}

- id: completion-security
  title: Completion security
  cite: {document: stromvkg, clause: "§ 43"}
  basis: source
  summary: A winning bid for more than one year lodges the whole penalty for not completing.
  for: bid
  when: term_years > one_year
  figure: completion_security_eur
  unit: EUR
  formula: full_penalty()
  examples:
    - {given: {term_years: 15, price_eur_per_mw_year: 150000, reduced_mw: 425}, expect: 95625000}
    - {given: {term_years: 1}, expect: not_applicable}

- id: completion-security-due
  title: Last day for the completion security
  cite: {document: stromvkg, clause: "§ 43 and § 51(2)"}
  basis: assumed
  summary: >
    The working days are counted from the day after the award counts as notified. Saturday is taken to
    be one, and a last day that is a Saturday is not moved.
  for: bid
  when: given(award_published_on)
  figure: completion_security_due_on
  formula: add_working_days(add_days(award_published_on, notice_days), security_working_days)
  examples:
    - {given: {award_published_on: 2026-11-03}, expect: 2026-12-03}
    - {given: {award_published_on: 2026-12-10}, expect: 2027-01-13}

- id: performance-security
  title: Security for balancing payments and penalties
  cite: {document: stromvkg, clause: "§ 44(1) and § 44(2)"}
  basis: source
  summary: >
    It is one year's payment. For these bids it is due with the application to complete
    prequalification.
  for: bid
  figure: performance_security_eur
  unit: EUR
  formula: price_eur_per_mw_year * one_year * reduced_mw
  examples:
    - {given: {price_eur_per_mw_year: 150000, reduced_mw: 425}, expect: 63750000}
