model:
  space: {axes: {x: {length: 11, step: 1}}, boundary: {x: {low: {fixed: {u: 1}}, high: outflow}}}
  equations: {du/dt: "diffusion(u, 99 + u) + advection(u, 2) - u(t - 0.3)^2"}
  initial: {u: "uniform(0, 1)"}
time: {end: 1, step: 0.25}
method: {scheme: rosenbrock, tolerance: 1e-4}
realizations: 5
measure: {m: time_min(space_mean(u)), exponent: lyapunov()}
