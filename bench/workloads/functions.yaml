# A made-up model whose time goes into exp, sin and powers of the state.
seed: 1
model:
  noise: {xi: white, eta: white}
  equations:
    dx/dt: exp(-y^2) - x + sin(3*y) + 0.3*xi
    dy/dt: sin(x) - y*(1 + x^2)^0.7 + exp(-x^2) + 0.3*eta
  initial: {x: 0, y: 0}
time: {end: 2000, step: 0.01, sample: 1}
method: {scheme: euler}
measure:
  square: time_mean(x^2)
