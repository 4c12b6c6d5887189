method: pjm-elcc
portfolios: [fleet.csv]
demand: demand.csv
sizes_mw: [10]
hours: [1]
