- id: cmu-derated-existing
  title: De-rated existing capacity of a Capacity Market Unit
  cite: {document: cmc, clause: E.8.3}
  basis: reported
  summary: The sum over its units.
  for: cmu
  figure: derated_existing_mw
  label: De-Rated Capacity (Existing)
  formula: sum(u.derated_existing_mw for u in members if u.is_current)
  examples:
    - {with: {unit: [{derated_existing_mw: 4.5}, {derated_existing_mw: 2.25}]}, expect: 6.75}

- id: cmu-derated-total
  title: De-rated total capacity of a Capacity Market Unit
  cite: {document: cmc, clause: E.8.3}
  basis: reported
  summary: The sum over its units.
  for: cmu
  figure: derated_total_mw
  label: De-Rated Capacity (Total)
  formula: sum(u.derated_total_mw for u in members if u.is_current)
  examples:
    - {with: {unit: [{derated_total_mw: 4.5}, {derated_total_mw: 2.25}]}, expect: 6.75}

- id: cmu-gross-existing
  title: Gross De-Rated Capacity (Existing) of a Capacity Market Unit
  cite: {document: cmc, clause: E.8.3}
  basis: reported
  summary: The sum over its units.
  for: cmu
  figure: gross_derated_existing_mw
  label: Gross De-Rated Capacity (Existing)
  formula: sum(u.gross_derated_existing_mw for u in members if u.is_current)
  examples:
    - {with: {unit: [{gross_derated_existing_mw: 4.5}, {gross_derated_existing_mw: 2.25}]}, expect: 6.75}

- id: cmu-gross-new
  title: Gross De-Rated Capacity (New) of a Capacity Market Unit
  cite: {document: cmc, clause: E.8.3}
  basis: reported
  summary: The sum over its units.
  for: cmu
  figure: gross_derated_new_mw
  label: Gross De-Rated Capacity (New)
  formula: sum(u.gross_derated_new_mw for u in members if u.is_current)
  examples:
    - {with: {unit: [{gross_derated_new_mw: 4.5}, {gross_derated_new_mw: 2.25}]}, expect: 6.75}

- id: cmu-gross-total
  title: Gross De-Rated Capacity (Total) of a Capacity Market Unit
  cite: {document: cmc, clause: E.8.3}
  basis: reported
  summary: The sum over its units.
  for: cmu
  figure: gross_derated_total_mw
  label: Gross De-Rated Capacity (Total)
  formula: sum(u.gross_derated_total_mw for u in members if u.is_current)
  examples:
    - {with: {unit: [{gross_derated_total_mw: 4.5}, {gross_derated_total_mw: 2.25}]}, expect: 6.75}
