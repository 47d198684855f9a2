- id: ud-lint
  name: UD consistency checks
  description: Runs builtin:ud-lint on the CoNLL-U files of a commit.
  entry: sgp-asp lint builtin:ud-lint
  language: python
  files: \.conllu$
  require_serial: true

- id: sgp-asp-lint
  name: forbidden patterns
  description: Runs the forbid lines of a rule file, which is the first of args, on the CoNLL-U files of a commit.
  entry: sgp-asp lint
  language: python
  files: \.conllu$
  require_serial: true
