# An invented round: the senders, the units and the factors are all made up.
round: 2030/31 T-4, provisional results
as_of: 2027-01-15
operator: The System Operators
rules: sem
tables: [invented]
submissions: [first, second]
with: {registered: register.csv, earlier_award: awards.csv}
decisions: decisions.csv
senders: senders.csv
closes: 2026-11-30
