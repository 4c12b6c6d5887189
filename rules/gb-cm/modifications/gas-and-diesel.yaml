id: gas-and-diesel
title: Count diesel engines with gas engines
status: an option in the January 2022 consultation
cite: {document: consultation, clause: question 4}
summary: The class reciprocating_engines takes both fuels, weighted by capacity.
requires: [embedded-2022]

set:
  engine_technologies: [reciprocating_gas, reciprocating_diesel]
