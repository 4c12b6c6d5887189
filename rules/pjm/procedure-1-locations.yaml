- id: resource-rows
  title: Rows for the resource in the year
  cite: &p1 {document: slides, clause: Procedure 1}
  basis: derived
  summary: Counted so that a repeat can be found.
  for: resource_rows
  figure: rows
  formula: count(members)
  examples:
    - {with: {resource: [{}, {}]}, expect: 2}

- id: one-choice-a-year
  title: The resource is listed once in the Delivery Year
  cite: *p1
  basis: source
  summary: Its choice of category holds for the whole year.
  for: resource
  when: given(resource_id)
  require: resource_rows.rows == 1
  field: resource_id
  message: "{resource_id} is on {resource_rows.rows} rows for one Delivery Year. Keep one."
  examples:
    - {given: &a {resource_id: A, delivery_year: 2017/18}, with: {resource: [*a]}, expect: fail}
    - {given: *a, with: {resource: [{<<: *a, delivery_year: 2018/19}]}, expect: pass}

- id: delivery-year-plausible
  title: The Delivery Year runs from one year into the next
  cite: *p1
  basis: derived
  summary: A mistyped year would part a resource from the others at its location. The last digits are compared.
  for: resource
  when: given(delivery_year) and like(delivery_year, '*[0-9][-/]*[0-9]')
  require: >
    like(delivery_year, '*0[-/]*1') or like(delivery_year, '*1[-/]*2')
    or like(delivery_year, '*2[-/]*3') or like(delivery_year, '*3[-/]*4')
    or like(delivery_year, '*4[-/]*5') or like(delivery_year, '*5[-/]*6')
    or like(delivery_year, '*6[-/]*7') or like(delivery_year, '*7[-/]*8')
    or like(delivery_year, '*8[-/]*9') or like(delivery_year, '*9[-/]*0')
  severity: query
  field: delivery_year
  message: "{delivery_year} does not run from one year into the next. Write it as in 2017/18."
  examples:
    - {given: {delivery_year: 2015/16}, expect: pass}
    - {given: {delivery_year: 2016/17}, expect: pass}
    - {given: {delivery_year: 2017/18}, expect: pass}
    - {given: {delivery_year: 2018/19}, expect: pass}
    - {given: {delivery_year: 2019/20}, expect: pass}
    - {given: {delivery_year: 2020/21}, expect: pass}
    - {given: {delivery_year: 2021/22}, expect: pass}
    - {given: {delivery_year: 2022/23}, expect: pass}
    - {given: {delivery_year: 2023/24}, expect: pass}
    - {given: {delivery_year: 2024/25}, expect: pass}
    - {given: {delivery_year: 2017/19}, expect: query}
    - {given: {delivery_year: 2018/2018}, expect: query}
    - {given: {delivery_year: DY 2018}, expect: not_applicable}
    - {expect: not_applicable}

- id: site-categories
  title: Categories at the location
  cite: *p1
  basis: derived
  summary: Those that its resources choose for the Delivery Year.
  for: site
  figure: categories
  formula: listed(r.category for r in members if given(r.category))
  examples:
    - {with: {resource: [{category: 6h}, {category: 6h}, {}]}, expect: [6h]}

- id: one-category-a-location
  title: The location has one category
  cite: *p1
  basis: source
  summary: All resources at a location are valued alike for a Delivery Year.
  for: resource
  when: given(location) and given(category)
  require: length(site.categories) == 1
  field: category
  message: Resources at {location} are offered as {site.categories}. All must be one or the other.
  examples:
    - {given: &here {location: L, category: 6h}, with: {resource: [*here]}, expect: pass}
    - {given: *here, with: {resource: [{<<: *here, category: 10h}]}, expect: fail}
    - {given: {category: 6h}, expect: not_applicable}

- id: category-of-all
  title: Every resource has this category
  cite: *p1
  basis: derived
  summary: If so, no location can have two.
  for: same_category
  figure: is_the_only_one
  formula: count(members) == count(r.category for r in every(resource) if given(r.category))
  examples:
    - {with: {resource: [{category: 6h}, {category: 6h}]}, expect: true}

- id: location-known
  title: The location is stated where it could matter
  cite: *p1
  basis: derived
  summary: A resource with no location may stand beside one of the other category.
  for: resource
  when: given(category) and not given(location)
  require: same_category.is_the_only_one
  severity: query
  field: location
  message: >
    The location is blank, and resources are offered in both categories. State it, since all
    those at one location must have the same category.
  examples:
    - {given: {category: 6h}, with: {resource: [{category: 10h}]}, expect: query}
    - {given: {category: 6h}, with: {resource: [{category: 6h}, {}]}, expect: pass}
    - {given: {category: 6h, location: L}, with: {resource: [{category: 10h}]}, expect: not_applicable}
