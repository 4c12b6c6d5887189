round: Delivery
as_of: 2028-01-15
stage: delivery
rules: ./code
submissions: [built]
senders: senders.csv
held: [held.csv]
