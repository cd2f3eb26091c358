# Theorems of the textbooks, each over the whole range that it is stated for. A claim whose id ends
# in `-false` has a hypothesis that is weakened by a hair, or a conclusion that is as slightly off.
# One that ends in `-open` is true, and beyond the rules.
format: 1

paper:
  title: Textbook theorems
  note: The labels are model-labelled.

models:
  scalar:
    equations: {x': -a*x - b*x(t - tau)}
    parameters: {a: 1, b: 2, tau: 1}
    history: {x: 1}
  hutchinson:
    equations: {N': r*N*(1 - N(t - tau)/K)}
    parameters: {r: 1, K: 1, tau: 1}
    history: {N: 0.5}
  crowding:
    equations: {N': N*(r - a*N - b*N(t - tau))}
    parameters: {r: 1, a: 2, b: 1, tau: 1}
    history: {N: 0.5}
  weak-kernel:
    equations: {N': "r*N*(1 - memory(N, g)/K)"}
    parameters: {r: 1, K: 1, g: 1}
    history: {N: 0.5}
  strong-kernel:
    equations: {N': "r*N*(1 - memory(N, g, 2)/K)"}
    parameters: {r: 1, K: 1, g: 1}
    history: {N: 0.5}
  blowflies:
    equations: {N': -delta*N + p*N(t - tau)*exp(-a*N(t - tau))}
    parameters: {p: 5, delta: 1, a: 1, tau: 1}
    history: {N: 1}
    define: {c: ln(p/delta) - 1}
  blood:
    equations: {x': beta*x(t - tau)/(1 + x(t - tau)^n) - gamma*x}
    parameters: {beta: 0.2, gamma: 0.1, n: 10, tau: 2}
    history: {x: 0.5}
  red-cells:
    equations: {x': -mu*x + p*exp(-g*x(t - tau))}
    parameters: {mu: 1, p: 1, g: 1, tau: 1}
    history: {x: 0.5}
  sir:
    equations:
      S': Lambda - beta*S*I(t - tau) - mu*S
      I': beta*S*I(t - tau) - (mu + gamma)*I
      R': gamma*I - mu*R
    parameters: {Lambda: 1, beta: 2, mu: 0.5, gamma: 1, tau: 1}
    history: {S: 1, I: 0.1, R: 0.1}
    define: {R0: beta*Lambda/(mu*(mu + gamma))}
  saturated:
    equations:
      S': Lambda - beta*S*I(t - tau)/(1 + alpha*I(t - tau)) - mu*S
      I': beta*S*I(t - tau)/(1 + alpha*I(t - tau)) - (mu + gamma)*I
    parameters: {Lambda: 1, beta: 2, mu: 0.5, gamma: 1, alpha: 1, tau: 1}
    history: {S: 1, I: 0.1}
    define: {R0: beta*Lambda/(mu*(mu + gamma))}
  seir:
    equations:
      S': Lambda - beta*S*I - mu*S
      E': beta*S*I - (mu + sigma)*E
      I': sigma*E - (mu + gamma)*I
    parameters: {Lambda: 1, beta: 3, mu: 0.5, gamma: 1, sigma: 2}
    history: {S: 1, E: 0.1, I: 0.1}
    define: {R0: beta*Lambda*sigma/(mu*(mu + sigma)*(mu + gamma))}
  vector:
    equations: {y': b*y(t - tau)*(1 - y) - c*y}
    parameters: {b: 2, c: 1, tau: 1}
    history: {y: 0.1}
  virus:
    equations:
      x': s - d*x - beta*x*v
      y': beta*exp(-m*tau)*x(t - tau)*v(t - tau) - a*y
      v': k*y - u*v
    parameters: {s: 1, d: 0.1, beta: 1, m: 0.1, a: 0.5, k: 2, u: 3, tau: 1}
    history: {x: 1, y: 0.1, v: 0.1}
    define: {R0: s*beta*k*exp(-m*tau)/(d*a*u)}
  competition:
    equations:
      x': x*(r1 - a11*x - a12*y(t - tau1))
      y': y*(r2 - a21*x(t - tau2) - a22*y)
    parameters: {r1: 1, r2: 1, a11: 2, a12: 1, a21: 1, a22: 2, tau1: 1, tau2: 1}
    history: {x: 0.5, y: 0.5}
    define: {weak: r1*a22 > r2*a12 and r2*a11 > r1*a21}
  chemostat:
    equations:
      S': D*(S0 - S) - m*S*x/(a + S)
      x': exp(-D*tau)*m*S(t - tau)*x(t - tau)/(a + S(t - tau)) - D*x
    parameters: {D: 0.2, S0: 2, m: 1, a: 1, tau: 1}
    history: {S: 1, x: 0.5}
    define: {R0: exp(-D*tau)*m*S0/(D*(a + S0))}
  goodwin:
    equations:
      x': k/(1 + z^n) - b1*x
      y': x - b2*y
      z': y - b3*z
    parameters: {k: 1, n: 4, b1: 1, b2: 1, b3: 1}
    history: {x: 1, y: 1, z: 1}
  hes:
    equations:
      M': alpha/(1 + P(t - tau)^2) - mu*M
      P': beta*M - nu*P
    parameters: {alpha: 1, beta: 1, mu: 1, nu: 1, tau: 1}
    history: {M: 1, P: 1}
    define: {gain: 2*P_star^2/(1 + P_star^2)}
  neurons:
    equations:
      u': -u + a*tanh(v(t - tau1))
      v': -v + b*tanh(u(t - tau2))
    parameters: {a: 0.5, b: -0.5, tau1: 1, tau2: 1}
    history: {u: 0.5, v: 0.5}
  neuron:
    equations: {u': -k*u + w*tanh(u(t - tau))}
    parameters: {k: 1, w: 0.5, tau: 1}
    history: {u: 0.5}
  ring:
    equations:
      x': -x + a*tanh(y(t - s1)) + b*tanh(z(t - s2))
      y': -y + a*tanh(z(t - s1)) + b*tanh(x(t - s2))
      z': -z + a*tanh(x(t - s1)) + b*tanh(y(t - s2))
    parameters: {a: 0.3, b: 0.3, s1: 1, s2: 2}
    history: {x: 1, y: 1, z: 1}
  oscillator:
    equations: {x': v, v': -c*v - k*x - g*x(t - tau)}
    parameters: {c: 1, k: 2, g: 0.5, tau: 1}
    history: {x: 1, v: 0}
  two-lags:
    equations: {x': -a*x(t - tau1) - b*x(t - tau2)}
    parameters: {a: 1, b: 1, tau1: 0.2, tau2: 0.3}
    history: {x: 1}

claims:
  - {id: scalar-every-delay, model: scalar, at: {x: 0}, for_all: &scalar {a: real, b: real, tau: nonnegative}, assuming: a > abs(b), stability: stable}
  - {id: scalar-every-delay-edge, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [a >= b, a + b > 0], stability: stable}
  - {id: scalar-every-delay-false, model: scalar, at: {x: 0}, for_all: *scalar, assuming: 1.001*a > abs(b), stability: stable}
  - {id: scalar-real-root, model: scalar, at: {x: 0}, for_all: *scalar, assuming: a + b < 0, stability: unstable}
  - {id: hayes, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [b > abs(a), tau*sqrt(b^2 - a^2) < acos(-a/b)], stability: stable}
  - {id: hayes-false, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [b > abs(a), tau*sqrt(b^2 - a^2) <= acos(-a/b)], stability: stable}
  - {id: hayes-beyond, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [b > abs(a), tau > acos(-a/b)/sqrt(b^2 - a^2)], stability: unstable}
  - {id: hayes-beyond-false, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [b > abs(a), tau > 0.999*acos(-a/b)/sqrt(b^2 - a^2)], stability: unstable}
  - {id: short-delay, model: scalar, at: {x: 0}, for_all: *scalar, assuming: [a + b > 0, b*tau < 1, b > 0], stability: stable}
  - {id: scalar-arctangent, model: scalar, at: {x: 0}, for_all: {a: positive, b: positive}, assuming: b > a, hopf: {parameter: tau, value: (pi - atan(sqrt(b^2 - a^2)/a))/sqrt(b^2 - a^2), direction: destabilising}}
  - {id: scalar-arctangent-false, model: scalar, at: {x: 0}, for_all: {a: positive, b: positive}, assuming: b > a, hopf: {parameter: tau, value: atan(sqrt(b^2 - a^2)/a)/sqrt(b^2 - a^2)}}
  - {id: scalar-arcsine, model: scalar, at: {x: 0}, for_all: {a: nonnegative, b: positive}, assuming: b > a, hopf: {parameter: tau, value: (pi - asin(sqrt(b^2 - a^2)/b))/sqrt(b^2 - a^2)}}
  - {id: scalar-arcsine-false, model: scalar, at: {x: 0}, for_all: {a: [-0.001, inf], b: positive}, assuming: b > abs(a), hopf: {parameter: tau, value: (pi - asin(sqrt(b^2 - a^2)/b))/sqrt(b^2 - a^2)}}
  - {id: two-short-delays, model: two-lags, at: {x: 0}, for_all: &lags {a: positive, b: positive, tau1: nonnegative, tau2: nonnegative}, assuming: a*tau1 + b*tau2 < 1, stability: stable}
  - {id: two-short-delays-false, model: two-lags, at: {x: 0}, for_all: *lags, assuming: a*tau1 + b*tau2 < 1.571, stability: stable}

  - {id: hutchinson-stable, model: hutchinson, for_all: &logistic {r: positive, K: positive, tau: nonnegative}, assuming: r*tau < pi/2, stability: stable}
  - {id: hutchinson-stable-decimal, model: hutchinson, for_all: *logistic, assuming: r*tau <= 1.57, stability: stable}
  - {id: hutchinson-stable-false, model: hutchinson, for_all: *logistic, assuming: r*tau < 1.5708, stability: stable}
  - {id: hutchinson-unstable, model: hutchinson, for_all: *logistic, assuming: r*tau > pi/2, stability: unstable}
  - {id: hutchinson-unstable-false, model: hutchinson, for_all: *logistic, assuming: r*tau > 1.5707, stability: unstable}
  - {id: hutchinson-hopf, model: hutchinson, for_all: {r: positive, K: positive}, hopf: {parameter: tau, value: pi/(2*r), omega: r, direction: destabilising}}
  - {id: hutchinson-hopf-false, model: hutchinson, for_all: {r: positive, K: positive}, hopf: {parameter: tau, value: pi/(2*r), direction: stabilising}}
  - {id: hutchinson-each-hopf, model: hutchinson, for_all: {r: positive, j: {integers: [0, 4]}}, hopf: {parameter: tau, value: (pi/2 + 2*j*pi)/r}}
  - {id: hutchinson-each-hopf-false, model: hutchinson, for_all: {r: positive, j: {integers: [0, 4]}}, hopf: {parameter: tau, value: (pi/2 + j*pi)/r}}
  - {id: hutchinson-hopf-in-rate, model: hutchinson, for_all: {tau: positive, K: positive}, hopf: {parameter: r, value: pi/(2*tau), omega: pi/(2*tau), direction: destabilising}}
  - {id: hutchinson-switch, model: hutchinson, for_all: {r: positive, K: positive}, switches: {parameter: tau, over: [0, inf], values: [pi/(2*r)], starts: stable}}
  - {id: hutchinson-switch-false, model: hutchinson, for_all: {r: positive, K: positive}, switches: {parameter: tau, over: [0, inf], first: 5*pi/(2*r)}}
  - {id: hutchinson-switch-in-rate, model: hutchinson, for_all: {tau: positive}, switches: {parameter: r, over: [0.01/tau, inf], values: [pi/(2*tau)], starts: stable}}
  - {id: hutchinson-origin, model: hutchinson, at: {N: 0}, for_all: *logistic, unstable_roots: 1}
  - {id: hutchinson-positive, model: hutchinson, for_all: *logistic, histories: positive, always: N > 0}
  - {id: hutchinson-bound, model: hutchinson, for_all: *logistic, histories: positive, eventually: N <= K*exp(r*tau)}
  - {id: hutchinson-bound-false, model: hutchinson, for_all: *logistic, histories: positive, eventually: N <= K*exp(r*tau/2)}
  - {id: hutchinson-persists, model: hutchinson, for_all: *logistic, histories: positive, long_run: persists}
  - {id: crowding-global, model: crowding, for_all: &crowding {r: positive, a: positive, b: positive, tau: nonnegative}, assuming: b < a, histories: positive, long_run: converges}
  - {id: weak-kernel, model: weak-kernel, for_all: &kernel {r: positive, K: positive, g: positive}, stability: stable}
  - {id: strong-kernel, model: strong-kernel, for_all: *kernel, assuming: r < 2*g, stability: stable}
  - {id: strong-kernel-false, model: strong-kernel, for_all: *kernel, assuming: r < 2.001*g, stability: stable}
  - {id: strong-kernel-count, model: strong-kernel, for_all: *kernel, assuming: r > 2*g, unstable_roots: 2}
  - {id: strong-kernel-count-false, model: strong-kernel, for_all: *kernel, assuming: r > 1.999*g, unstable_roots: 2}
  - {id: strong-kernel-hopf, model: strong-kernel, for_all: {r: positive, K: positive}, hopf: {parameter: g, value: r/2, omega: r/2, direction: stabilising}}
  - {id: strong-kernel-hopf-false, model: strong-kernel, for_all: {r: positive, K: positive}, hopf: {parameter: g, value: r/2, omega: r/2, direction: destabilising}}

  - {id: blowflies-one, model: blowflies, for_all: &flies {p: positive, delta: positive, a: positive, tau: nonnegative}, assuming: p > delta, positive_equilibria: 1}
  - {id: blowflies-one-false, model: blowflies, for_all: *flies, assuming: p >= delta, positive_equilibria: 1}
  - {id: blowflies-none, model: blowflies, for_all: *flies, assuming: p <= delta, positive_equilibria: 0}
  - {id: blowflies-origin, model: blowflies, at: {N: 0}, for_all: *flies, assuming: p < delta, stability: stable}
  - {id: blowflies-every-delay, model: blowflies, for_all: *flies, assuming: delta < p < exp(2)*delta, stability: stable}
  - {id: blowflies-every-delay-logarithm, model: blowflies, for_all: *flies, assuming: 0 < ln(p/delta) <= 2, stability: stable}
  - {id: blowflies-every-delay-decimal, model: blowflies, for_all: *flies, assuming: delta < p < 7.389*delta, stability: stable}
  - {id: blowflies-every-delay-false, model: blowflies, for_all: *flies, assuming: delta < p < 7.3891*delta, stability: stable}
  - {id: blowflies-switch, model: blowflies, for_all: {p: positive, delta: positive, a: positive}, assuming: p > exp(2)*delta, switches: {parameter: tau, over: [0, inf], count: 1, first: acos(-1/c)/(delta*sqrt(c^2 - 1))}}
  - {id: blowflies-die-out, model: blowflies, at: {N: 0}, for_all: *flies, assuming: p < delta, histories: positive, long_run: converges}
  - {id: blowflies-die-out-false, model: blowflies, at: {N: 0}, for_all: *flies, assuming: p < 1.001*delta, histories: positive, long_run: converges}
  - {id: blowflies-bound, model: blowflies, for_all: *flies, histories: positive, eventually: N <= p/(a*delta*exp(1))}
  - {id: blowflies-bound-false, model: blowflies, for_all: *flies, histories: positive, eventually: N <= p/(2.72*a*delta)}
  - {id: blood-every-delay, model: blood, for_all: &blood {beta: positive, gamma: positive, n: positive, tau: nonnegative}, assuming: [beta > gamma, n*(beta - gamma) < 2*beta], stability: stable}
  - {id: blood-every-delay-false, model: blood, for_all: *blood, assuming: [beta > gamma, n*(beta - gamma) < 2.001*beta], stability: stable}
  - {id: blood-one, model: blood, for_all: {beta: positive, gamma: positive}, assuming: beta > gamma, positive_equilibria: 1}
  - {id: blood-one-any-power-open, model: blood, for_all: *blood, assuming: beta > gamma, positive_equilibria: 1}
  - {id: blood-bound, model: blood, for_all: {beta: positive, gamma: positive, tau: nonnegative}, histories: positive, eventually: x <= beta/gamma}
  - {id: red-cells-every-delay, model: red-cells, for_all: &cells {mu: positive, p: positive, g: positive, tau: nonnegative}, assuming: p*g < exp(1)*mu, stability: stable}
  - {id: red-cells-every-delay-false, model: red-cells, for_all: *cells, assuming: p*g < 2.72*mu, stability: stable}
  - {id: red-cells-one, model: red-cells, for_all: *cells, positive_equilibria: 1}

  - {id: sir-free-stable, model: sir, at: &free {S: Lambda/mu, I: 0, R: 0}, for_all: &sir {Lambda: positive, beta: positive, mu: positive, gamma: positive, tau: nonnegative}, assuming: R0 < 1, stability: stable}
  - {id: sir-free-unstable, model: sir, at: *free, for_all: *sir, assuming: R0 > 1, stability: unstable}
  - {id: sir-endemic-one, model: sir, for_all: *sir, assuming: R0 > 1, positive_equilibria: 1}
  - {id: sir-endemic-stable, model: sir, for_all: *sir, assuming: R0 > 1, stability: stable}
  - {id: sir-positive, model: sir, for_all: *sir, histories: positive, always: [S > 0, I > 0, R > 0]}
  - {id: sir-total, model: sir, for_all: *sir, histories: positive, eventually: S + I + R <= Lambda/mu}
  - {id: sir-free-global, model: sir, at: *free, for_all: *sir, assuming: R0 < 1, histories: positive, long_run: converges}
  - {id: sir-free-global-edge-open, model: sir, at: *free, for_all: *sir, assuming: R0 <= 1, histories: positive, long_run: converges}
  - {id: sir-free-global-false, model: sir, at: *free, for_all: *sir, assuming: R0 < 1.001, histories: positive, long_run: converges}
  - {id: sir-endemic-global, model: sir, for_all: *sir, assuming: R0 > 1, histories: positive, long_run: converges}
  - {id: sir-persists-open, model: sir, for_all: *sir, assuming: R0 > 1, histories: positive, long_run: persists}
  - {id: sir-persists-false, model: sir, for_all: *sir, assuming: R0 >= 1, histories: positive, long_run: persists}
  - {id: saturated-endemic-stable, model: saturated, for_all: &saturated {<<: *sir, alpha: positive}, assuming: R0 > 1, stability: stable}
  - {id: saturated-endemic-global, model: saturated, for_all: *saturated, assuming: R0 > 1, histories: positive, long_run: converges}
  - {id: seir-free-stable, model: seir, at: &clear {S: Lambda/mu, E: 0, I: 0}, for_all: &seir {Lambda: positive, beta: positive, mu: positive, gamma: positive, sigma: positive}, assuming: R0 < 1, stability: stable}
  - {id: seir-free-global, model: seir, at: *clear, for_all: *seir, assuming: R0 < 1, histories: positive, long_run: converges}
  - {id: seir-endemic-stable, model: seir, for_all: *seir, assuming: R0 > 1, stability: stable}
  - {id: seir-endemic-global, model: seir, for_all: *seir, assuming: R0 > 1, histories: positive, long_run: converges}
  - {id: vector-endemic, model: vector, for_all: &vector {b: positive, c: positive, tau: nonnegative}, assuming: b > c, stability: stable}
  - {id: vector-free-global-open, model: vector, at: {y: 0}, for_all: *vector, assuming: b < c, histories: positive, long_run: converges}
  - {id: virus-free-stable, model: virus, at: &healthy {x: s/d, y: 0, v: 0}, for_all: &virus {s: positive, d: positive, beta: positive, m: nonnegative, a: positive, k: positive, u: positive, tau: nonnegative}, assuming: R0 < 1, stability: stable}
  - {id: virus-free-stable-false, model: virus, at: *healthy, for_all: *virus, assuming: R0 < 1.001, stability: stable}
  - {id: virus-one, model: virus, for_all: *virus, assuming: R0 > 1, positive_equilibria: 1}
  - {id: virus-infected-stable, model: virus, for_all: *virus, assuming: R0 > 1, stability: stable}
  - {id: virus-free-global, model: virus, at: *healthy, for_all: *virus, assuming: R0 < 1, histories: positive, long_run: converges}
  - {id: virus-infected-global, model: virus, for_all: *virus, assuming: R0 > 1, histories: positive, long_run: converges}

  - {id: competition-stable, model: competition, for_all: &rivals {r1: positive, r2: positive, a11: positive, a12: positive, a21: positive, a22: positive, tau1: nonnegative, tau2: nonnegative}, assuming: weak, stability: stable}
  - {id: competition-saddle, model: competition, for_all: *rivals, assuming: a11*a22 < a12*a21, stability: unstable}
  - {id: competition-persists, model: competition, for_all: *rivals, assuming: weak, histories: positive, long_run: persists}
  - {id: competition-persists-false, model: competition, for_all: *rivals, assuming: [r1*a22 > r2*a12, 1.001*r2*a11 > r1*a21], histories: positive, long_run: persists}
  - {id: competition-global, model: competition, for_all: *rivals, assuming: weak, histories: positive, long_run: converges}
  - {id: competition-exclusion, model: competition, at: {x: r1/a11, y: 0}, for_all: *rivals, assuming: [r1*a22 > r2*a12, r2*a11 < r1*a21], histories: positive, long_run: converges}
  - {id: competition-exclusion-false, model: competition, at: {x: r1/a11, y: 0}, for_all: *rivals, assuming: r2*a11 < r1*a21, histories: positive, long_run: converges}
  - {id: chemostat-washout, model: chemostat, at: {S: S0, x: 0}, for_all: &vessel {D: positive, S0: positive, m: positive, a: positive, tau: nonnegative}, assuming: R0 < 1, histories: positive, long_run: converges}
  - {id: chemostat-survival, model: chemostat, for_all: *vessel, assuming: R0 > 1, stability: stable}

  - {id: goodwin-secant, model: goodwin, for_all: &loop {k: positive, n: "(0, 8]", b1: positive, b2: positive, b3: positive}, stability: stable}
  - {id: goodwin-secant-false, model: goodwin, for_all: {<<: *loop, n: "(0, 8.01]"}, stability: stable}
  - {id: goodwin-one, model: goodwin, for_all: {<<: *loop, n: {integers: [1, 9]}}, positive_equilibria: 1}
  - {id: goodwin-bounds, model: goodwin, for_all: {k: positive, b1: positive, b2: positive, b3: positive}, histories: positive, eventually: [x <= k/b1, z <= k/(b1*b2*b3)]}
  - {id: hes-every-delay, model: hes, for_all: {alpha: positive, beta: positive, mu: positive, nu: positive, tau: nonnegative}, assuming: gain < 1, stability: stable}
  - {id: hes-oscillates, model: hes, for_all: &hes {alpha: positive, beta: positive, mu: positive, nu: positive}, assuming: alpha*beta > 2*mu*nu, switches: {parameter: tau, over: [0, inf], count: 1, starts: stable, ends: unstable}}
  - {id: hes-oscillates-false, model: hes, for_all: *hes, assuming: alpha*beta >= 2*mu*nu, switches: {parameter: tau, over: [0, inf], count: 1}}
  - {id: oscillator-every-delay, model: oscillator, at: {x: 0, v: 0}, for_all: &spring {c: positive, k: positive, g: real, tau: nonnegative}, assuming: [abs(g) < k, c^2 >= 2*k or 4*g^2 < c^2*(4*k - c^2)], stability: stable}
  - {id: oscillator-every-delay-false, model: oscillator, at: {x: 0, v: 0}, for_all: *spring, assuming: [abs(g) < k, c^2 >= 1.99*k], stability: stable}

  - {id: neurons-every-delay, model: neurons, at: &quiet {u: 0, v: 0}, for_all: &pair {a: real, b: real, tau1: nonnegative, tau2: nonnegative}, assuming: abs(a*b) < 1, stability: stable}
  - {id: neurons-every-delay-false, model: neurons, at: *quiet, for_all: *pair, assuming: abs(a*b) <= 1, stability: stable}
  - {id: neurons-hopf, model: neurons, with: {tau2: 0}, at: *quiet, for_all: {a: real, b: real}, assuming: a*b < -1, hopf: {parameter: tau1, value: acos(1 + 2/(a*b))/sqrt(-a*b - 1), direction: destabilising}}
  - {id: neurons-global-open, model: neurons, at: *quiet, for_all: *pair, assuming: abs(a*b) < 1, histories: positive, long_run: converges}
  - {id: neuron-global, model: neuron, at: {u: 0}, for_all: &neuron {k: positive, w: real, tau: nonnegative}, assuming: abs(w) < k, histories: positive, long_run: converges}
  - {id: neuron-bound, model: neuron, for_all: *neuron, histories: positive, eventually: abs(u) <= abs(w)/k}
  - {id: neuron-positive-false, model: neuron, for_all: {k: positive, w: [-0.001, 1], tau: nonnegative}, histories: positive, always: u > 0}
  - {id: ring-every-delay, model: ring, at: &still {x: 0, y: 0, z: 0}, for_all: &ring {a: real, b: real, s1: nonnegative, s2: nonnegative}, assuming: abs(a) + abs(b) < 1, stability: stable}
  - {id: ring-every-delay-false, model: ring, at: *still, for_all: *ring, assuming: abs(a) + abs(b) < 1.001, stability: stable}
  - {id: red-cells-on-a-box, model: red-cells, for_all: {p: [3, 4], tau: [0.5, 2]}, stability: stable}
  - {id: two-lags-on-a-box, model: two-lags, at: {x: 0}, for_all: {tau1: [0.5, 0.7], tau2: [0.6, 0.8]}, stability: stable}
  - {id: two-lags-on-a-box-false, model: two-lags, at: {x: 0}, for_all: {tau1: [0.5, 0.786], tau2: [0.6, 0.786]}, stability: stable}
