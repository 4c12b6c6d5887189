format: 1
id: jetty
title: The Jetty Code
summary: An invented code with stages, cases and working days.
documents:
  code: {short: Jetty Code, title: The Jetty Code, status: invented, numbering: ["1"]}
versions:
  "2026": {from: 2026-01-01}
records:
  unit:
    key: [unit_id]
    headline: [derated_mw]
    measures: [derated_mw]
    stages:
      qualification: {grants: {qualified_mw: derated_mw}, verb: [qualifies, qualify]}
      delivery:
        grants: {standing_mw: delivered_mw}
        concerns: awarded_mw > 0
        requires: [built_mw]
    fields:
      unit_id: {type: text, required: true}
      participant_id: {type: text}
      capacity_mw: {unit: MW, minimum: 0}
      hours: {unit: h, minimum: 0}
      asked_on: {type: date}
      awarded_mw: {unit: MW, minimum: 0}
      built_mw: {unit: MW, minimum: 0}
parameters:
  weekend: {type: text, value: [saturday, sunday], cite: {document: code, clause: "3"}, basis: source}
  holidays: {type: date, value: [2026-12-25, 2027-01-01], cite: {document: code, clause: "3"}, basis: source}
