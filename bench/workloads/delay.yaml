# A Langevin equation whose cubic restoring force is helped by a delayed one.
seed: 1
model:
  parameters: {lag: 1}
  noise: {xi: white}
  equations: {dx/dt: -x^3 - x(t - lag) + xi}
  initial: {x: 0}
time: {end: 1000, step: 0.01, sample: 1}
measure:
  square: time_mean(x^2)
