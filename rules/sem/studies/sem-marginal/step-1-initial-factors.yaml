- id: initial-factor
  title: Initial Marginal De-Rating Factor
  cite: {document: consultation, clause: 4.3 step 1}
  basis: source
  summary: The surplus that one more unit brings, averaged over the portfolios, over its size.
  assumes: It is rounded to three places, as in the source's Table 1.
  for: cell
  figure: initial_factor
  ordered: true
  cases:
    - {if: given(stated_factor), then: stated_factor}
    - if: given(hours)
      then: >
        round(storage_gain(technology_class, size_mw, hours, lole_standard_h, storage_efficiency) / size_mw,
        3)
    - otherwise: round(unit_gain(technology_class, size_mw, lole_standard_h, storage_efficiency) / size_mw, 3)
  examples:
    - {given: {stated_factor: 0.205}, expect: 0.205}
    - given: {technology_class: other_storage, size_mw: 20, hours: 1}
      engine: {"storage_gain(other_storage, 20, 1, 8, 0.85)": 7.089}
      expect: 0.354
    - {given: {technology_class: hydro, size_mw: 20}, engine: {unit_gain: 18.211}, expect: 0.911}

- id: system-surplus
  title: Surplus of the system as it stands
  cite: {document: consultation, clause: 4.3 step 1}
  basis: assumed
  summary: >
    The constant demand that could be added before the LOLE standard is reached. That is our
    reading. The source does not say how it finds the surplus.
  for: study
  when: modelled
  figure: surplus_mw
  formula: surplus_without([], lole_standard_h, storage_efficiency)
  examples:
    - {given: {modelled: yes}, engine: {surplus_without: 120}, expect: 120}
