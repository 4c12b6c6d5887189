# Invented components, on invented factors.
rules: gb-cm
tables: invented
units:
  - {cmu_id: ASH001, component_id: ASH-GT1, technology_class: ocgt, connection_mw: 48, stated_derated_mw: 45.6,
     physical_mw: 43.2, obligation_mw: 45.6}
  # Large enough from July 2020, and not before.
  - {cmu_id: BIR002, component_id: BIR-B1, technology_class: Storage (Duration 2h), connection_mw: 1.5, stated_derated_mw: 0.375}
  # The CMU's 3.467 MW was shared out, which leaves one component a kW short.
  - {cmu_id: CED003, component_id: CED-1, technology_class: chp, connection_mw: 1.906, stated_derated_mw: 1.734}
  - {cmu_id: CED003, component_id: CED-2, technology_class: chp, connection_mw: 1.906, stated_derated_mw: 1.733}
