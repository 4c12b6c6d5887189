# An invented round: the senders, the units and the factors are all made up.
round: 2030/31 T-4, final results
as_of: 2027-02-15
operator: The System Operators
reference: Q-2030-T4
contact: the qualification desk
review: You may dispute these results within five working days.
rules: sem
tables: [invented]
submissions: [first, second, review]
with: {registered: register.csv, earlier_award: awards.csv}
senders: senders.csv
closes: 2026-11-30
entered: [on-behalf.csv]
decisions: final-decisions.csv
letter: letter.md
final: true
