# Distributed delays: the shape of the kernel decides whether the logistic equation oscillates.
format: 1

paper:
  title: The logistic equation with three kernels

models:
  exponential:
    equations:
      x': r*x*(1 - memory(x, alpha))
    parameters: {r: 1, alpha: 1}
    history: {x: 0.5}

  humped:
    equations:
      x': r*x*(1 - memory(x, alpha, 2))
    parameters: {r: 1, alpha: 1}
    history: {x: 0.5}

  uniform:
    equations:
      x': r*x*(1 - window(x, tau))
    parameters: {r: 1, tau: 1}
    history: {x: 0.5}

claims:
  - id: exponential
    says: The roots solve λ² + αλ + rα = 0, so they never leave the left half-plane.
    model: exponential
    for_all:
      r: [0.01, 100]
      alpha: [0.01, 100]
    stability: stable

  - id: humped
    says: The roots solve λ(λ + α)² + rα² = 0, and a pair crosses at r = 2α.
    model: humped
    hopf: {parameter: r, value: 2*alpha, omega: alpha}

  - id: uniform
    says: With a uniform average over the last τ, a pair crosses at rτ = π²/2.
    model: uniform
    hopf: {parameter: r, value: pi^2/(2*tau), omega: pi/tau}
