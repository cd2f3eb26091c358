# A delay that depends on the state: `past(y, time)` looks back to any time, and `start` sets the first.
format: 1

paper:
  title: A state-dependent delay with an exact solution

models:
  logarithmic:
    equations:
      y': y*past(y, ln(y))/t
    start: 1
    history: {y: 1}
    define:
      e: exp(1)

claims:
  - id: three-pieces
    says: By the method of steps the solution has a new formula after t = e and after t = e².
    solution:
      - {t: 2, y: 2}
      - {t: 5, y: exp(5/e)}
      - {t: 10, y: (e/(3 - ln(10)))^e}
