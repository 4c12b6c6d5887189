# Discount factors for a 100 MW unit of 1 to 6 hours, on the invented island system.
method: pjm-elcc
portfolios: ../sem/study/island-fleet.csv
demand: ../sem/study/island-demand.csv
