version: v2
breaking:
  use: [FILE] # the strictest rules: the wire, JSON names and generated code all stay as released
