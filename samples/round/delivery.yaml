# An invented round. held.csv is the final round's qualified.csv, with the awards added.
round: 2030/31 T-4, delivery
as_of: 2028-02-15
operator: The System Operators
stage: delivery
rules: sem
tables: [invented]
submissions: [delivered]
senders: senders.csv
held: [held.csv]
final: true
