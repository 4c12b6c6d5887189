- id: fee
  title: The fee was paid
  cite: {document: stromvkg, clause: "§ 49(1)(1)"}
  basis: source
  summary: The fee and the security must be paid in full by the bid date, and be matched to the bid.
  for: bid
  when: given(fee_paid)
  require: fee_paid
  message: The fee was not paid in full in time, or a payment cannot be matched to this bid.
  examples:
    - {given: {fee_paid: yes}, expect: pass}
    - {given: {fee_paid: no}, expect: fail}
    - {expect: not_applicable}

- id: unconditional
  title: The bid is unconditional
  cite: {document: stromvkg, clause: "§ 49(1)(8)"}
  basis: source
  summary: It may have no condition, time limit or side agreement.
  for: bid
  when: given(conditional)
  require: not conditional
  message: The bid has a condition, a time limit or a side agreement.
  examples:
    - {given: {conditional: no}, expect: pass}
    - {given: {conditional: yes}, expect: fail}
    - {expect: not_applicable}

- id: form
  title: The bid is in the prescribed form
  cite: {document: stromvkg, clause: "§ 37(4) and § 49(1)(9)"}
  basis: source
  summary: It must follow the regulator's electronic procedure and forms.
  for: bid
  when: given(in_prescribed_form)
  require: in_prescribed_form
  message: The bid is not in the prescribed form.
  examples:
    - {given: {in_prescribed_form: yes}, expect: pass}
    - {given: {in_prescribed_form: no}, expect: fail}
    - {expect: not_applicable}

- id: not-abroad
  title: The plant is in Germany
  cite: {document: stromvkg, clause: "§ 18(2) and § 49(1)(13)"}
  basis: derived
  summary: A plant abroad may be bid only for one year, and these auctions have no such period.
  for: plant
  when: given(abroad)
  require: not abroad
  message: The plant is abroad, so it cannot be bid for the period that these auctions require.
  examples:
    - {given: {abroad: no}, expect: pass}
    - {given: {abroad: yes}, expect: fail}
    - {expect: not_applicable}

- id: particulars
  title: The particulars are complete
  cite: {document: stromvkg, clause: "§ 38, § 49(1)(15) and § 49(3)(3)"}
  basis: source
  summary: >
    The bid must have all that the Act asks of it, with the particulars of the bidder and the plants,
    and the declarations.
  for: bid
  when: given(particulars_complete)
  require: particulars_complete
  message: The bid lacks some of the particulars or declarations that it must have.
  examples:
    - {given: {particulars_complete: yes}, expect: pass}
    - {given: {particulars_complete: no}, expect: fail}
    - {expect: not_applicable}

- id: serious-bid
  title: The bid is serious and not abusive
  cite: {document: stromvkg, clause: "§ 49(1)(16)"}
  basis: source
  summary: >
    The regulator excludes a bid that is abusive, or where it has reason to suspect that the bidder does
    not mean to build.
  for: bid
  judgement: true
  examples:
    - {decided: accept, expect: pass}
    - {decided: reject, expect: fail}

- id: origin
  title: The origin of the components is stated
  cite: {document: stromvkg, clause: "§ 38(5)(2) and § 49(4)(1)"}
  basis: source
  summary: It is needed where the plant is one of the products in Annex 2.
  for: plant
  when: given(origin_stated)
  require: origin_stated
  message: The bid does not state in full where the main components are made.
  examples:
    - {given: {origin_stated: yes}, expect: pass}
    - {given: {origin_stated: no}, expect: fail}
    - {expect: not_applicable}

- id: comparable-project
  title: The bidder confirms a comparable project
  cite: {document: stromvkg, clause: "§ 38(5)(3) and § 49(4)(2)"}
  basis: source
  summary: It must confirm that it has taken part in at least one.
  for: bid
  when: given(comparable_project)
  require: comparable_project
  message: The bidder has not confirmed a comparable project.
  examples:
    - {given: {comparable_project: yes}, expect: pass}
    - {given: {comparable_project: no}, expect: fail}
    - {expect: not_applicable}

- id: honest-bidder
  title: The bidder has neither misled nor colluded
  cite: {document: stromvkg, clause: "§ 50(1)(1)"}
  basis: source
  summary: >
    The regulator excludes a bidder, with all its bids, that gave false particulars or evidence on
    purpose or by gross negligence. So it does one that agreed with another on whether to take part, or
    on prices or capacities. Earlier auctions count too.
  for: bid
  judgement: true
  examples:
    - {decided: accept, expect: pass}
    - {decided: reject, expect: fail}

- id: lost-awards
  title: The bidder has not lost awards too often
  cite: {document: stromvkg, clause: "§ 50(1)(2)"}
  basis: source
  summary: It is excluded if its awards from at least two earlier auctions have lapsed or been revoked.
  for: bid
  when: given(auctions_with_lost_awards)
  require: auctions_with_lost_awards < lost_awards_limit
  message: The bidder lost awards from {auctions_with_lost_awards} earlier auctions, and {lost_awards_limit} exclude it.
  examples:
    - {given: {auctions_with_lost_awards: 1}, expect: pass}
    - {given: {auctions_with_lost_awards: 2}, expect: fail}

- id: public-security
  title: The bidder is no threat to public order or security
  cite: {document: stromvkg, clause: "§ 50(2)"}
  basis: source
  summary: >
    With the ministry's agreement, the regulator may exclude a bidder if its running of the plant is
    likely to harm public order or security. This holds only for a bidder from outside the Union, or
    with shareholders who are, and never for one from an EFTA state.
  for: bid
  judgement: true
  examples:
    - {decided: accept, expect: pass}
    - {decided: reject, expect: fail}
