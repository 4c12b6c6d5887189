# An invented round, with invented bidders.
round: Long-duration capacity, second bid date
as_of: 2027-01-22
operator: The auction office
rules: de-stromvkg
tables: [annex-4]
submissions: [inbox]
senders: senders.csv
closes: 2026-12-29
decisions: decisions.csv
final: true
