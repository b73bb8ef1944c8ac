site_name: vobench
strict: true
use_directory_urls: false # so that the pages also open from disk; search needs `mkdocs serve` or any web server
hooks: [docs/hooks.py]
exclude_docs: |
  hooks.py
  __pycache__/
not_in_nav: /repository/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # the site loads nothing from elsewhere
  features: [navigation.sections, content.code.copy, navigation.footer]

extra_css: [site.css]

markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
  - toc: {permalink: true}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            heading_level: 3
            show_source: false
            show_root_toc_entry: false
            separate_signature: true

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Guides:
      - guides/your-graphs.md
      - guides/your-solver.md
      - guides/python-extensions.md
      - guides/your-problem.md
      - guides/tuning.md
      - guides/tables-and-figures.md
      - guides/referee.md
      - guides/benchmark-sets.md
      - guides/precedence.md
      - guides/clusters.md
  - Reference:
      - reference/problems.md
      - reference/algorithms.md
      - reference/schemes.md
      - reference/sweeps.md
      - reference/formats.md
      - reference/results.md
      - reference/statistics.md
      - reference/api.md
      - reference/glossary.md
      - reference/bibliography.md
  - Findings:
      - findings/paper.md
      - findings/schemes.md
      - findings/records.md
      - findings/performance.md
  - Development:
      - contributing.md
      - architecture.md
