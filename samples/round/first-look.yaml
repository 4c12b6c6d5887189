# An invented round: the senders, the units and the factors are all made up.
round: 2030/31 T-4, as first submitted
as_of: 2026-12-01
operator: The System Operators
rules: sem
tables: [invented]
submissions: [first]
with: {registered: register.csv, earlier_award: awards.csv}
senders: senders.csv
closes: 2026-11-30
