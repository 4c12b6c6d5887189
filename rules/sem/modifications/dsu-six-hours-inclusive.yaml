id: dsu-six-hours-inclusive
title: A DSU of exactly six hours is de-rated as storage
status: reported as the decision of June 2018, which was not read
cite: {document: consultation, clause: "5.2"}
summary: The boundary between the storage curves and the DSU curve includes six hours.

replace:
  - id: dsu-curve
    basis: reported
    summary: A DSU that can hold its reduction for six hours or less is de-rated as Other Storage.
    formula: >
      curve('other_storage' if technology_class == 'dsu' and hours <= dsu_storage_below_h
      else technology_class)
    examples:
      - {tables: invented, given: {technology_class: dsu, hours: 6}, expect: other_storage}
      - {tables: invented, given: {technology_class: dsu, hours: 6.001}, expect: dsu}
      - {tables: invented, given: {technology_class: hydro, hours: 2}, expect: hydro}
