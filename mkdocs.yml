site_name: hyperdense
site_dir: target/site
theme:
  name: readthedocs
  highlightjs: false
validation:
  anchors: warn
  omitted_files: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            # The keywords are put into the signatures when the package is imported.
            force_inspection: true
            docstring_options: { warnings: false }
            filters: ["!^_"]
            inherited_members: true
            show_bases: false
            show_root_toc_entry: false
            show_signature: false
            show_source: false
nav:
  - index.md
  - tutorial.md
  - Guides: [assortment.md, words.md, networks.md, limits.md, rules.md, recipes.md, databases.md]
  - Reference: [command.md, python.md, reference.md, rust.md, formats.md, certificates.md, certificate-format.md]
  - How it works: [architecture.md, algorithms.md, performance.md]
