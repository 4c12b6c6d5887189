- id: site-technology
  title: Technology of the site
  cite: &table {document: consultation, clause: Table 1}
  basis: assumed
  summary: >
    The stated one, or else what a register's fuel and conversion imply. The source does not give
    its mapping; landfill gas and biogas engines are left out here.
  for: site
  figure: site_technology
  ordered: true
  cases:
    - {if: given(technology) or not given(energy_source), then: technology}
    - {if: energy_source == 'waste', then: "'energy_from_waste'"}
    - {if: not given(conversion) or conversion != 'engine', then: "'other'"}
    - {if: energy_source == 'gas', then: "'reciprocating_gas'"}
    - {if: energy_source == 'oil', then: "'reciprocating_diesel'"}
    - {otherwise: "'other'"}
  examples:
    - {given: {technology: ocgt, energy_source: Waste}, expect: ocgt}
    - {given: {energy_source: Waste}, expect: energy_from_waste}
    - {given: {energy_source: Fossil - Gas, conversion: engine}, expect: reciprocating_gas}
    - {given: {energy_source: Fossil - Oil, conversion: engine}, expect: reciprocating_diesel}
    - {given: {energy_source: Fossil - Gas, conversion: Gas turbine (OCGT)}, expect: other}
    - {expect: missing_input}

- id: site-size
  title: Installed capacity of the site
  cite: *table
  basis: derived
  summary: The register's figure, or else the capacity that the study states. The fallback is ours.
  for: site
  when: given(registered_mw) or given(capacity_mw)
  figure: installed_mw
  formula: registered_mw if given(registered_mw) else capacity_mw
  examples:
    - {given: {registered_mw: 20, capacity_mw: 18}, expect: 20}
    - {given: {capacity_mw: 18}, expect: 18}

- id: site-metered
  title: The site is in the meter data
  cite: *table
  basis: derived
  summary: A site with no readings says nothing about its class.
  for: site
  when: site_technology != 'other'
  require: metered
  severity: query
  message: "{unit_id} has no readings in the meter data."
  examples:
    - {given: {technology: ocgt, metered: no}, expect: query}
    - {given: {technology: other, metered: no}, expect: not_applicable}

- id: sites-listed
  title: Sites with an ID
  cite: *table
  basis: source
  summary: The sites of this technology.
  for: technology
  when: any(s.site_technology == technology for s in every(site))
  figure: sites
  formula: count(s for s in every(site) if s.site_technology == technology)
  examples:
    - given: &ocgt {technology: ocgt}
      with: &sites
        site:
          - {technology: ocgt, metered: yes, registered_mw: 10}
          - {technology: ocgt, metered: yes, registered_mw: 20}
          - {technology: ocgt, metered: yes, registered_mw: 30}
          - {technology: ocgt, metered: no, registered_mw: 40}
          - {technology: ccgt, metered: yes}
      expect: 4
    - {given: {technology: coal}, with: *sites, expect: not_applicable}

- id: sites-matched
  title: Sites found in the meter data
  cite: *table
  basis: source
  summary: The source matches sites by MPAN.
  assumes: A site with any reading is matched.
  for: technology
  when: given(sites)
  figure: sites_matched
  formula: count(s for s in every(site) if s.site_technology == technology and s.metered)
  examples:
    - {given: *ocgt, with: *sites, expect: 3}

- id: capacity-listed
  title: Installed capacity of the sites
  cite: *table
  basis: source
  summary: Their sum. We give it only where every site of the technology has one.
  for: technology
  when: given(sites) and all(given(s.installed_mw) for s in every(site) if s.site_technology == technology)
  figure: registered_mw
  formula: sum(s.installed_mw for s in every(site) if s.site_technology == technology)
  examples:
    - {given: *ocgt, with: *sites, expect: 100}
    - {given: *ocgt, with: {site: [{technology: ocgt}, {technology: ocgt, registered_mw: 5}]}, expect: not_applicable}

- id: capacity-matched
  title: Installed capacity found in the meter data
  cite: *table
  basis: source
  summary: That of the sites with any reading.
  for: technology
  when: given(registered_mw)
  figure: matched_mw
  formula: sum(s.installed_mw for s in every(site) if s.site_technology == technology and s.metered)
  examples:
    - {given: *ocgt, with: *sites, expect: 60}

- id: share-of-sites
  title: Share of sites matched
  cite: *table
  basis: source
  summary: To a tenth of a per cent.
  for: technology
  when: given(sites)
  figure: share_of_sites
  percent: true
  formula: round(sites_matched / sites, 3)
  examples:
    - {note: Diesel engines in the source., given: {sites: 138, sites_matched: 105}, expect: 0.761}

- id: share-of-capacity
  title: Share of capacity matched
  cite: *table
  basis: source
  summary: >
    To a tenth of a per cent. The table's 837 of 990 MW for diesel gives 84.5%, where it prints
    84.6%.
  for: technology
  when: given(registered_mw) and registered_mw > 0
  figure: share_of_mw
  percent: true
  formula: round(matched_mw / registered_mw, 3)
  examples:
    - {note: Gas engines in the source., given: {registered_mw: 1801, matched_mw: 1511}, expect: 0.839}
    - {given: {registered_mw: 0.3, matched_mw: 0.2}, expect: 0.667}
    - {given: {registered_mw: 0}, expect: not_applicable}
