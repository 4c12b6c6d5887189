- id: alternative-qualification
  title: The operators' values replace the nominations
  cite: {document: cmc, clause: E.7.8.2}
  basis: source
  summary: Under alternative qualification the de-rated capacities are used with no tolerance.
  assumes: DSUs and variable units, which the clause leaves out, keep their nominations.
  for: unit
  figure: set_by_operators
  label: Set by the System Operators
  formula: >
    given(alternative_qualification) and alternative_qualification
    and technology_class != 'dsu' and technology_class not in variable_classes
  examples:
    - {given: {alternative_qualification: yes, technology_class: hydro}, expect: true}
    - {given: {alternative_qualification: yes, technology_class: dsu}, expect: false}
    - {given: {alternative_qualification: yes, technology_class: solar}, expect: false}
    - {given: {technology_class: hydro}, expect: false}
