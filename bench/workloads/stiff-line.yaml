# The Brusselator on a line (Hairer and Wanner 1996, IV.1), with a random feed.
seed: 1
model:
  parameters: {cells: 500, a: "uniform(0.9, 1.1)"}
  space: {axes: {x: {length: 1, step: 1/cells}}, boundary: {fixed: {u: 1, v: 3}}}
  equations:
    du/dt: a + u^2*v - 4*u + 0.02*laplacian(u)
    dv/dt: 3*u - u^2*v + 0.02*laplacian(v)
  initial: {u: 1 + sin(2*pi*x), v: 3}
time: {end: 100, sample: 100}
method: {scheme: rosenbrock, tolerance: 1e-5}
measure:
  middle: final(probe(u, x=0.5))
