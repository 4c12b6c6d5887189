# .github/workflows/capcode.yml. Replace OWNER with where you keep capcode, and pin a commit.
name: Submissions
on: [pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: OWNER/capcode@main
        with:
          files: submissions
          tables: tables/factors.csv
          report: report.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: report, path: report.html}
