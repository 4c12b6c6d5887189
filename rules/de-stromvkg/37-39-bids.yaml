- id: bid-date
  title: The bid is for a bid date of these auctions
  cite: {document: stromvkg, clause: "§ 4(1), § 4(3), § 5 and § 38(1)(2)"}
  basis: source
  summary: There are two. A third, on the day of the auction for generating capacity, is held if enough volume is left.
  for: bid
  when: given(bid_date)
  require: bid_date == first_bid_date or bid_date == second_bid_date or bid_date == third_bid_date
  message: "{bid_date} is not a bid date. They are {first_bid_date}, {second_bid_date} and perhaps {third_bid_date}."
  examples:
    - {given: {bid_date: 2026-09-08}, expect: pass}
    - {given: {bid_date: 2026-12-29}, expect: pass}
    - {given: {bid_date: 2027-05-18}, expect: pass}
    - {given: {bid_date: 2027-01-15}, expect: fail}

- id: in-time
  title: The bid arrived in time
  cite: {document: stromvkg, clause: "§ 37(1) and § 49(1)(15)"}
  basis: source
  summary: It must reach the regulator by the bid date.
  for: bid
  when: given(received_on)
  require: received_on <= bid_date
  message: The bid arrived on {received_on}, after the bid date, {bid_date}.
  examples:
    - {given: {received_on: 2026-12-29, bid_date: 2026-12-29}, expect: pass}
    - {given: {received_on: 2026-12-30, bid_date: 2026-12-29}, expect: fail}
    - {expect: not_applicable}

- id: pool-size
  title: A pool is not too large
  cite: {document: stromvkg, clause: "§ 37(2) and § 49(1)(15)"}
  basis: source
  summary: A single plant has no such limit.
  for: bid
  when: is_pool
  require: reduced_mw <= largest_pool_mw
  field: stated_reduced_mw
  message: The pool has {reduced_mw} MW of reduced capacity, and may have {largest_pool_mw} MW.
  examples:
    - {given: {is_pool: yes, reduced_mw: 500}, expect: pass}
    - {given: {is_pool: yes, reduced_mw: 500.001}, expect: fail}
    - {given: {is_pool: no}, expect: not_applicable}

- id: one-bid-for-a-plant
  title: The plant is in only one bid
  cite: {document: stromvkg, clause: "§ 21(2), § 37(3) and § 49(1)(10)"}
  basis: source
  summary: Every bid that names the plant is excluded.
  for: plant
  require: count(same_plant.members) == 1
  field: plant_id
  message: "{plant_id} is bid more than once: in {listed(p.bid_id for p in same_plant.members)}."
  examples:
    - {given: {plant_id: P}, expect: pass}
    - {given: {bid_id: A, plant_id: P}, with: {plant: [{bid_id: B, plant_id: P}]}, expect: fail}

- id: names-a-plant
  title: The bid names a plant
  cite: {document: stromvkg, clause: "§ 38(1)(3) and § 49(1)(15)"}
  basis: source
  summary: It must say which plant or pool it is for.
  for: bid
  require: count(linked(plant)) > 0
  field: bid_id
  message: No plant is listed for this bid.
  examples:
    - {with: {plant: [{}]}, expect: pass}
    - {expect: fail}

- id: three-decimals
  title: The nominal capacity has three decimals at most
  cite: {document: stromvkg, clause: "§ 2(11)"}
  basis: derived
  summary: The Act defines it so. More decimals are queried, since rounding them may change the reduced capacity.
  for: plant
  require: round(nominal_mw, 3) == nominal_mw
  severity: query
  field: nominal_mw
  message: The nominal capacity has more than three decimals. Round it.
  examples:
    - {given: {nominal_mw: 1.175}, expect: pass}
    - {given: {nominal_mw: 1.1759}, expect: query}

- id: nominal-within-installed
  title: The nominal capacity is within what is installed
  cite: {document: stromvkg, clause: "§ 38(1)(4), § 38(1)(9) and § 49(1)(4)"}
  basis: source
  summary: It holds for each plant of a pool.
  for: plant
  require: nominal_mw <= installed_mw
  message: The nominal capacity is {nominal_mw} MW, and {installed_mw} MW is installed.
  examples:
    - {given: {nominal_mw: 500, installed_mw: 500}, expect: pass}
    - {given: {nominal_mw: 500.001, installed_mw: 500}, expect: fail}

- id: nominal-within-declared
  title: The nominal capacity is within the plant's particulars
  cite: {document: stromvkg, clause: "§ 38(1)(4), § 38(1)(9) and § 49(1)(4)"}
  basis: source
  summary: Storage may bid no more than the particulars of the plant give.
  for: plant
  when: given(declared_nominal_mw) and technology_class in storage_classes
  require: nominal_mw <= declared_nominal_mw
  message: The nominal capacity is {nominal_mw} MW, and the plant's particulars give {declared_nominal_mw} MW.
  examples:
    - {given: {technology_class: battery, nominal_mw: 500, declared_nominal_mw: 500}, expect: pass}
    - {given: {technology_class: battery, nominal_mw: 500.001, declared_nominal_mw: 500}, expect: fail}
    - {given: {technology_class: ccgt, declared_nominal_mw: 500}, expect: not_applicable}

- id: least-duration
  title: Storage delivers for long enough
  cite: {document: stromvkg, clause: "§ 20(3), § 38(1)(6) and § 49(1)(5)"}
  basis: derived
  summary: It holds for each plant of a pool, since Annex 4 has no factor for a shorter one.
  for: plant
  when: technology_class in storage_classes
  require: duration_h >= least_duration_h
  message: The longest delivery is {duration_h} h, and must be at least {least_duration_h} h.
  examples:
    - {given: {technology_class: battery, duration_h: 10}, expect: pass}
    - {given: {technology_class: pumped_storage, duration_h: 9}, expect: fail}
    - {given: {technology_class: reservoir}, expect: not_applicable}

- id: duration-within-energy
  title: The usable energy lasts for the longest delivery
  cite: {document: stromvkg, clause: "§ 2(18), § 28(1)(6) and § 49(1)(5)"}
  basis: derived
  summary: The longest delivery is the time for which storage can feed in its nominal capacity. The usable energy is a mandatory particular.
  for: plant
  when: technology_class in storage_classes
  require: nominal_mw * duration_h <= storage_mwh
  field: duration_h
  message: "{storage_mwh} MWh cannot deliver {nominal_mw} MW for {duration_h} h, which takes {nominal_mw * duration_h} MWh."
  examples:
    - {given: &full {technology_class: battery, nominal_mw: 100, duration_h: 10, storage_mwh: 1000}, expect: pass}
    - {given: {<<: *full, storage_mwh: 999.999}, expect: fail}
    - {given: {<<: *full, storage_mwh: null}, expect: missing_input}
    - {given: {technology_class: ccgt}, expect: not_applicable}

- id: duration-within-declared
  title: The longest delivery is within the plant's particulars
  cite: {document: stromvkg, clause: "§ 38(1)(6) and § 49(1)(5)"}
  basis: source
  summary: No longer a delivery may be bid than the particulars of the plant give.
  for: plant
  when: given(declared_duration_h) and technology_class in storage_classes
  require: duration_h <= declared_duration_h
  message: The longest delivery is {duration_h} h, and the plant's particulars give {declared_duration_h} h.
  examples:
    - {given: {technology_class: battery, duration_h: 12, declared_duration_h: 12}, expect: pass}
    - {given: {technology_class: battery, duration_h: 13, declared_duration_h: 12}, expect: fail}
    - {given: {technology_class: battery}, expect: not_applicable}

- id: climate-pledge
  title: The bidder pledges climate neutrality
  cite: {document: stromvkg, clause: "§ 38(6)(1) and § 49(1)(15)"}
  basis: source
  summary: It must undertake to run the plant climate-neutrally from 2045.
  for: bid
  when: given(climate_pledge)
  require: climate_pledge
  message: The bid lacks the pledge of climate neutrality.
  examples:
    - {given: {climate_pledge: yes}, expect: pass}
    - {given: {climate_pledge: no}, expect: fail}
    - {expect: not_applicable}

- id: price-cap
  title: The price is within the cap
  cite: {document: stromvkg, clause: "§ 39(1) and § 49(1)(2)"}
  basis: source
  summary: A bid at the cap is admissible.
  for: bid
  require: price_eur_per_mw_year <= price_cap
  message: The price is €{price_eur_per_mw_year} for each MW and year, and the cap is €{price_cap}.
  examples:
    - {given: {price_eur_per_mw_year: 244000}, expect: pass}
    - {given: {price_eur_per_mw_year: 244000.01}, expect: fail}
