# A row is held to the Regulations as they stood for its own auction, if that came before a change.
- id: auction-lead
  title: Years from applying for the auction to delivery
  cite: &regulations {document: regulations}
  basis: assumed
  summary: The name of the auction gives them. A T-1 or transitional auction has one.
  for: component
  function: auction_lead
  ordered: true
  cases:
    - {if: "like(auction, '*[Tt]-4*') or like(auction, '*[Tt]4*')", then: 4}
    - {if: "like(auction, '*[Tt]-3*')", then: 3}
    - {otherwise: 1}
  examples:
    - {given: {auction: 2029-30 (T-4) Four Year Ahead Capacity Auction}, expect: 4}
    - {given: {auction: 2017 T-4}, expect: 4}
    - {given: {auction: T-3 2022/23}, expect: 3}
    - {given: {auction: 2024-25 (T-1) One Year Ahead Capacity Auction}, expect: 1}

- id: applied-before
  title: The row's auction took its applications before a year
  cite: *regulations
  basis: assumed
  summary: >
    Applications close in the autumn, so those of a year come under a change of that July. A name with
    no year in it is taken to be of the present auction. A lone year may be that of the auction or of
    delivery, so it settles the question only if both readings agree.
  for: component
  function: applied_before
  takes: {changed_in: number}
  ordered: true
  cases:
    - {if: "not given(auction) or not like(auction, '*20[0-9][0-9]*')", then: false}
    - {if: year_in(auction) - auction_lead() >= changed_in, then: false}
    - {if: "year_in(auction) < changed_in or like(auction, '*20[0-9][0-9][-/][0-9][0-9]*')", then: true}
    - otherwise: unknown('the auction needs its delivery year in its name, as in 2024/25 T-4')
  examples:
    - {given: {changed_in: 2020, auction: 2023/24 T-4}, expect: true}
    - {given: {changed_in: 2020, auction: 2024/25 T-4}, expect: false}
    - {given: {changed_in: 2020, auction: 2020-21 (T-1)}, expect: true}
    - {given: {changed_in: 2020, auction: 2021-22 (T-1)}, expect: false}
    - {given: {changed_in: 2020, auction: 2019 T-4}, expect: true}
    - {given: {changed_in: 2020, auction: 2020 T-4}, expect: missing_input}
    - {given: {changed_in: 2020, auction: The next one}, expect: false}
    - {given: {changed_in: 2020}, expect: false}
