# For .gitlab-ci.yml. Set the variable CAPCODE_GIT_URL to where you keep capcode.
capcode:
  image: python:3.12
  script:
    - pip install "git+$CAPCODE_GIT_URL"
    - capcode check submissions --tables tables/factors.csv --format junit --output capcode.xml
  artifacts:
    when: always
    reports:
      junit: capcode.xml
