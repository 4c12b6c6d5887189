round: Qualification
as_of: 2027-01-15
operator: The Operator
reference: Q-1
contact: the desk
review: You may dispute this.
rules: ./code
submissions: [first, reply]
amendments: [reply]
senders: senders.csv
closes: 2026-11-30
fixed: {asked_on: 2026-12-30}
entered: [entered.csv]
decisions: decisions.csv
letter: letter.md
final: true
