round: An invented round
as_of: 2027-01-15
operator: The Harbour Master
rules: ./code
submissions: [in]
with: {registered: register.csv}
decisions: decisions.csv
