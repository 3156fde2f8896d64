# Robertson's reactions. The benchmark adds a sweep of k from 0.02 to 0.08.
seed: 1
model:
  parameters: {k: 0.04}
  equations: {da/dt: -k*a + 1e4*b*c, db/dt: k*a - 1e4*b*c - 3e7*b^2, dc/dt: 3e7*b^2}
  initial: {a: 1, b: 0, c: 0}
time: {end: 4e5, sample: 4e5}
method: {scheme: rosenbrock, tolerance: 1e-6, absolute: 1e-16}
measure:
  a: final(a)
