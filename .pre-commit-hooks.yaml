- id: mote-check
  name: mote check
  description: Finds mistakes in scripts.
  entry: mote check --force-exclude
  language: rust
  types: [file]
  files: (?i)\.(zs|zslip|w|wr|wrench|fs|xml|csc|csp|m|mln|c|cc|h|hh|[ch]pp|[ch]xx|ino|[cm]?[jt]s|[jt]sx)$
  require_serial: true
- id: mote-fmt
  name: mote fmt
  description: Formats scripts.
  entry: mote fmt --force-exclude
  language: rust
  types: [file]
  files: (?i)\.(zs|zslip|w|wr|wrench|fs|csc|csp|m|mln)$
  require_serial: true
