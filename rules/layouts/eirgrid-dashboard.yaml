title: EirGrid Smart Grid Dashboard, demand
columns: {DATE & TIME: timestamp, ACTUAL DEMAND*: demand_mw}
area: REGION
