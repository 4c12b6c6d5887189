id: lower-cap
title: A lower price cap in the South
status: invented
cite: {document: code, clause: "3"}
summary: The cap in the South falls from €150,000 to €110,000 a MW.
records:
  cap: {file: tables/lower-caps.csv}
claims:
  - says: It moves no unit's Long Stop Date.
    formula: after(long_stop_on) == before(long_stop_on)
