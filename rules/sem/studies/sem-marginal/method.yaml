title: Marginal de-rating factors, with the five steps for storage
summary: >
  A factor is the surplus that one more unit brings to a portfolio, over its size. Storage factors
  are then scaled so that the storage already built gets the credit that it earns as a whole.
engine: adequacy
options:
  storage_classes: [pumped_hydro_storage, other_storage]
  fleet_rate_classes: [other_storage, dsu, system_wide]

parameters:
  longest_storage_h:
    description: Existing storage that lasts for longer is queried, since its energy is likelier to be in kWh.
    unit: h
    value: 100
    minimum: 0
    cite: {document: consultation}
    basis: assumed
  reference_threshold_mw:
    description: Storage units of this size or more make up the existing and the reference storage.
    unit: MW
    value: 10
    minimum: 0
    cite: {document: consultation, clause: 4.3 step 2}
    basis: source
  factor_cap:
    description: The most that a final factor can be. The source takes it from the Code's C.1.1.2(f).
    value: 1
    minimum: 0
    maximum: 1
    cite: {document: consultation, clause: 4.3.1 footnote 4}
    basis: source
  lole_standard_h:
    description: The adequacy standard, in hours of lost load a year.
    unit: h
    value: 8
    minimum: 0.001
    maximum: 1000
    cite: {document: consultation, clause: 4.3 step 1}
    basis: source
  storage_efficiency:
    description: Round-trip efficiency of storage for which the study gives none. The source gives no value.
    value: 0.85
    minimum: 0.1
    maximum: 1
    cite: {document: consultation, clause: "4.2"}
    basis: assumed

records:
  study:
    single: true
    headline:
      - surplus_mw
      - existing_storage_mw
      - existing_value_mw
      - drf_existing
      - reference_class
      - reference_mw
      - reference_hours
      - drf_reference
      - adjustment_factor
    fields:
      modelled:
        {label: Steps 1 and 2 Modelled, type: boolean, description: Whether steps 1 and 2 come from the model.}
      with_storage:
        {label: Storage Factors Wanted, type: boolean, description: Whether storage factors are asked for.}
      surplus_change_mw:
        {label: Stated Change in Surplus, unit: MW, minimum: 0, description: "The result of step 2, where it is given."}
  storage:
    description: Existing storage. Units on one reservoir are one entry, with a count.
    key: [id]
    headline: [total_mw, counted]
    fields:
      id: {label: Storage Unit, type: text, required: true}
      technology_class:
        label: Technology Class
        type: text
        required: true
        choices: {pumped_hydro_storage: [Pumped Hydro], other_storage: [Battery]}
      count:
        {label: Number of Units, minimum: 1, maximum: 100, whole: true, description: Identical units. Blank is one.}
      unit_mw: {label: Generation Size, unit: MW, minimum: 0.001, required: true}
      storage_mwh:
        {label: Storage Volume, unit: MWh, minimum: 0, required: true, description: The whole shared store.}
      forced_outage_rate: {label: Forced Outage Rate, minimum: 0, maximum: 1}
      efficiency: {label: Conversion Efficiency, minimum: 0.1, maximum: 1}
  storage_class:
    group: storage
    key: [technology_class]
    hidden: true
  cell:
    description: One factor of the tables.
    key: [technology_class, size_mw, hours]
    headline: [initial_factor, final_factor]
    measures: [final_factor]
    fields:
      technology_class:
        label: Technology Class
        type: text
        choices: [gas_turbine, steam_turbine, hydro, pumped_hydro_storage, other_storage, dsu, wind,
                  solar, interconnector, system_wide]
      size_mw: {label: Unit Size, unit: MW, minimum: 0.001}
      hours: {label: Hours of Storage, unit: h, minimum: 0}
      stated_factor:
        {label: Stated Initial Marginal De-Rating Factor, description: "The result of step 1, where it is given."}

output:
  kind: cell
  columns: {technology_class: technology_class, size_up_to_mw: size_mw, hours: hours, factor: final_factor}
  initial: initial_factor
