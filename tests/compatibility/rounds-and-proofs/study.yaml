method: pjm-elcc
portfolios: fleet.csv
demand: load.csv
layouts: [layout.yaml]
where: {Ort: Nord}
time_zone: Europe/Berlin
fill_gaps: 2
outliers: keep
