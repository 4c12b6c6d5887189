# Each check applies where some component fills in the field that it is about.
- id: combined-units
  title: The CMU combines generating units
  cite: {document: regulations, clause: reg. 4(3)}
  basis: derived
  summary: It has more than one component, and is not a DSR CMU.
  for: cmu
  function: combines_units
  formula: count(c for c in members if c.counted) > 1 and not is_dsr()
  examples:
    - {with: {component: &two [&hydro {technology_class: Hydro}, *hydro]}, expect: true}
    - {with: {component: [*hydro, {<<: *hydro, counted: no}]}, expect: false}
    - {with: {component: [{technology_class: DSR}, {technology_class: DSR}]}, expect: false}

- id: dsr-cmu
  title: The CMU is a DSR CMU
  cite: {document: regulations, clause: reg. 5}
  basis: derived
  summary: By its category, or failing that by its class.
  for: cmu
  function: is_dsr
  formula: >
    all(c.cmu_category in dsr_categories if given(c.cmu_category) else c.technology_class in dsr_classes for c in members)
  examples:
    - {with: {component: [{cmu_category: proven_dsr}]}, expect: true}
    - {with: {component: [{cmu_category: existing_generating, technology_class: DSR}]}, expect: false}
    - {with: {component: [*hydro, {technology_class: DSR}]}, expect: false}

- id: one-category
  title: The CMU has one category
  cite: {document: regulations, clause: regs 4 and 5}
  basis: derived
  summary: The category belongs to the CMU, and decides which regulation applies to it.
  for: cmu
  when: any(given(c.cmu_category) for c in members)
  require: distinct(c.cmu_category for c in members if given(c.cmu_category)) == 1
  message: Its rows give the categories {listed(c.cmu_category for c in members if given(c.cmu_category))}. Keep one.
  examples:
    - {with: {component: [{cmu_category: proven_dsr}, {}]}, expect: pass}
    - {with: {component: [{cmu_category: proven_dsr}, {cmu_category: existing_generating}]}, expect: fail}

- id: units-of-one-type
  title: The generating units are of one type
  cite: {document: regulations, clause: reg. 4(3)(b)}
  basis: source
  summary: CMRS distribution, non-CMRS distribution and transmission units cannot be combined.
  for: cmu
  when: any(given(c.unit_type) for c in members) and combines_units()
  require: distinct(c.unit_type for c in members) == 1
  message: The units are {listed(c.unit_type for c in members)}. A CMU may combine only one type.
  examples:
    - {with: {component: [&large {<<: *hydro, unit_type: transmission}, *large]}, expect: pass}
    - {with: {component: [*large, {<<: *hydro, unit_type: cmrs_distribution}]}, expect: fail}
    - {with: {component: [*large, *hydro]}, expect: missing_input}
    - {with: {component: [*large]}, expect: not_applicable}
    - {with: {component: *two}, expect: not_applicable}

- id: units-of-one-owner
  title: The generating units have one owner, or are small
  cite: {document: regulations, clause: reg. 4(3)(ba)}
  basis: source
  summary: Several owners are allowed only with less than 50 MW in all.
  for: cmu
  when: any(given(c.owner) for c in members) and combines_units()
  require: total_connection_mw < several_owners_below_mw or distinct(c.owner for c in members) == 1
  message: >
    {total_connection_mw} MW is owned by {listed(c.owner for c in members)}. With several owners, a
    CMU must be less than {several_owners_below_mw} MW.
  examples:
    - {given: &fifty {total_connection_mw: 50}, with: {component: [&a {<<: *hydro, owner: A}, *a]}, expect: pass}
    - {given: *fifty, with: &owners {component: [*a, {<<: *hydro, owner: B}]}, expect: fail}
    - {given: {total_connection_mw: 49.999}, with: *owners, expect: pass}
    - {given: *fifty, with: {component: [*a, *hydro]}, expect: missing_input}
    - {with: {component: [*a]}, expect: not_applicable}

- id: hydro-in-one-bm-unit
  title: The units are a few hydro units in one BM unit
  cite: {document: regulations, clause: reg. 4(4)}
  basis: source
  summary: The last of the four conditions, and the only one that asks nothing of trading units.
  for: cmu
  function: is_hydro_group
  formula: >
    all(c.technology_class in hydro_classes for c in members)
    and count(c for c in members if c.counted) <= most_hydro_units
    and distinct(c.bm_unit for c in members) == 1 and only(c.bm_unit for c in members) != 'none'
  examples:
    - {with: {component: [&h {<<: *hydro, bm_unit: B}, *h, *h, *h, *h, *h, *h, *h, *h, *h, {<<: *h, counted: no}]}, expect: true}
    - {with: {component: [*h, *h, *h, *h, *h, *h, *h, *h, *h, *h, *h]}, expect: false}
    - {with: {component: [*h, {<<: *h, bm_unit: C}]}, expect: false}
    - {with: {component: [*h, {<<: *h, technology_class: ccgt}]}, expect: false}
    - {with: {component: [{<<: *h, bm_unit: none}, {<<: *h, bm_unit: none}]}, expect: false}

- id: units-belong-together
  title: The generating units meet a condition for combining
  cite: {document: regulations, clause: reg. 4(4)}
  basis: source
  summary: >
    They are in one trading unit; or in none, and at one boundary point or not more than 50 MW; or
    they are at most ten hydro units in one BM unit.
  for: cmu
  when: >
    any(given(c.trading_unit) or given(c.boundary_point) or given(c.bm_unit) for c in members)
    and combines_units()
  require: >
    all(given(c.bm_unit) for c in members) and is_hydro_group()
    or distinct(c.trading_unit for c in members) == 1 and only(c.trading_unit for c in members) != 'none'
    or all(c.trading_unit == 'none' for c in members)
    and (total_connection_mw <= small_combination_mw or distinct(c.boundary_point for c in members) == 1
    and only(c.boundary_point for c in members) != 'none')
    or is_hydro_group()
  message: >
    The units meet no condition for being one CMU. They must be in one trading unit; or in none, and
    either at one boundary point or at most {small_combination_mw} MW; or be at most
    {most_hydro_units} hydro units in one BM unit.
  examples:
    - {with: {component: [&t {technology_class: ccgt, trading_unit: T}, *t]}, expect: pass}
    - {given: *fifty, with: {component: [*t, {<<: *t, trading_unit: U}]}, expect: fail}
    - {given: *fifty, with: {component: [*t, &none {<<: *t, trading_unit: none, boundary_point: P}]}, expect: fail}
    - {given: &over {total_connection_mw: 50.001}, with: {component: [*none, *none]}, expect: pass}
    - {given: *over, with: &apart {component: [*none, {<<: *none, boundary_point: Q}]}, expect: fail}
    - {given: *over, with: {component: [{<<: *none, boundary_point: none}, {<<: *none, boundary_point: none}]}, expect: fail}
    - {given: *fifty, with: *apart, expect: pass}
    - {with: {component: [*h, *h]}, expect: pass}
    - {with: {component: [{<<: *h, trading_unit: U}, {<<: *h, trading_unit: V, bm_unit: C}]}, expect: fail}
    - {with: {component: [{<<: *hydro, trading_unit: U}, {<<: *hydro, trading_unit: V}]}, expect: missing_input}
    - {with: {component: [{technology_class: ccgt, boundary_point: P}, {technology_class: ccgt}]}, expect: missing_input}
    - {with: {component: [*t]}, expect: not_applicable}
    - {with: {component: *two}, expect: not_applicable}

- id: dsr-on-several-sites
  title: A DSR CMU on several sites is small enough
  cite: {document: regulations, clause: reg. 5(3)(d)}
  basis: source
  summary: On two or more sites, it must not exceed 50 MW.
  for: cmu
  when: any(given(c.site_id) for c in members) and is_dsr()
  require: total_connection_mw <= dsr_several_sites_mw or distinct(c.site_id for c in members) == 1
  message: >
    {total_connection_mw} MW of DSR is on {distinct(c.site_id for c in members)} sites. On more than
    one, at most {dsr_several_sites_mw} MW is allowed.
  examples:
    - {given: *fifty, with: &sites {component: [&s {technology_class: DSR, site_id: S}, {<<: *s, site_id: T}]}, expect: pass}
    - {given: *over, with: *sites, expect: fail}
    - {given: *over, with: {component: [*s, *s]}, expect: pass}
    - {given: *over, with: {component: [*s, {technology_class: DSR}]}, expect: missing_input}
    - {with: {component: [{<<: *hydro, site_id: S}]}, expect: not_applicable}
    - {with: {component: [{technology_class: DSR}]}, expect: not_applicable}
