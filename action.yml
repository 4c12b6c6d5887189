name: capcode check
description: Check capacity-market submissions, annotate the failures, and write a job summary.

inputs:
  files:
    description: Files, folders or patterns, one to a line.
    required: true
  rules:
    description: The rules, such as sem+mod-06-19. By default, those of the project or, failing that, of the files.
    default: ""
  tables:
    description: Files of factors or bundled tables, one to a line.
    default: ""
  config:
    description: The project's defaults and waivers, or none. By default, the nearest capcode.toml.
    default: ""
  strict:
    description: Whether a warning fails the step.
    default: "false"
  report:
    description: A file to write a report to as well; its ending (.html, .sarif, .xlsx) is its format.
    default: ""

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    - name: Install capcode
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        "$PYTHON" -P -m pip install --quiet --target "$RUNNER_TEMP/capcode" \
          --constraint "$GITHUB_ACTION_PATH/requirements.lock" "$GITHUB_ACTION_PATH"
    - name: Check
      shell: bash
      # Inputs arrive as variables, so that no file name or SPEC is ever read as shell code.
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PYTHONPATH: ${{ runner.temp }}/capcode
        FILES: ${{ inputs.files }}
        RULES: ${{ inputs.rules }}
        TABLES: ${{ inputs.tables }}
        CONFIG: ${{ inputs.config }}
        STRICT: ${{ inputs.strict }}
        REPORT: ${{ inputs.report }}
      run: |
        # capcode expands the patterns: to any depth, and one that matches nothing is an error.
        files=()
        options=()
        while read -r line; do [ -z "$line" ] || files+=("$line"); done <<<"${FILES//$'\r'/}"
        while read -r line; do [ -z "$line" ] || options+=("--tables=$line"); done <<<"${TABLES//$'\r'/}"
        [ -z "$RULES" ] || options+=("--rules=$RULES")
        [ -z "$CONFIG" ] || options+=("--config=$CONFIG")
        case "$STRICT" in
          true | True | TRUE) options+=(--strict) ;;
          false | False | FALSE | "") ;;
          *) echo "error: strict must be true or false" >&2 && exit 2 ;;
        esac
        check() { "$PYTHON" -P -m capcode check "${options[@]}" "$@" -- "${files[@]}"; }
        status=0
        check --format github || status=$?
        if [ "$status" -le 1 ]; then
          check --format markdown >>"$GITHUB_STEP_SUMMARY" 2>/dev/null || true
          [ -z "$REPORT" ] || check "--output=$REPORT" || [ $? -le 1 ] || status=2
        fi
        exit "$status"
