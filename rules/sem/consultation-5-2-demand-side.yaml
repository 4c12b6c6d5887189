- id: dsu-curve
  title: Curve that applies
  cite: {document: consultation, clause: "5.2"}
  basis: reported
  summary: >
    A DSU that can hold its reduction for under six hours is de-rated as Other Storage. The
    consultation only proposes this; it is reported to have been adopted in June 2018.
  for: unit
  function: curve_for
  takes: {hours: h}
  formula: >
    curve('other_storage' if technology_class == 'dsu' and hours < dsu_storage_below_h
    else technology_class)
  examples:
    - {tables: invented, given: {technology_class: dsu, hours: 5.999}, expect: other_storage}
    - {tables: invented, given: {technology_class: dsu, hours: 6}, expect: dsu}
    - {tables: invented, given: {technology_class: dsu}, expect: missing_input}
    - {tables: invented, given: {technology_class: hydro, hours: 2}, expect: hydro}
