id: high-price-days
title: Select days by system price
status: an option in the January 2022 consultation
cite: {document: consultation, clause: Table 4}
summary: >
  Days are ranked by their highest system price in place of their peak demand. In our reading STOR
  units stay out, as Table 4's caption implies. Its column heading repeats that of Table 3.
requires: [embedded-2022]

set:
  day_series: prices
