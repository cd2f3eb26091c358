# Every free text holds tags, which must reach the reader as text.
format: 1

paper:
  title: &tags </script><b id="injected">bold</b>
  authors: [*tags]
  journal: *tags
  doi: *tags
  note: *tags

models:
  </script><b id="injected">:
    equations:
      x': x*(1 - x(t - tau))
    parameters: {tau: 1}
    history: {x: 0.5}

claims:
  - id: *tags
    where: *tags
    says: *tags
    note: *tags
    equilibrium: {x: 1.25}
    expect: refuted
    severity: number
    correction:
      says: *tags
      equilibrium: {x: 1}

figures:
  - id: *tags
    where: *tags
    caption: *tags
    abscissa:
      parameter: tau
      over: [0, 2]
      marks:
        </script><b id="injected">: 1.5
