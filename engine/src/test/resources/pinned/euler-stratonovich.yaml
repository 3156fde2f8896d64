model:
  calculus: stratonovich
  noise: {xi: white}
  equations: {dx/dt: 1 - x + 0.5*tanh(x)*xi, dy/dt: y*(x - y) + 0.2*y*xi}
  positive: [y]
  initial: {x: 1, y: 0.1}
time: {end: 2, step: 0.05, sample: 0.1}
method: {scheme: euler}
measure: {m: final(x + y)}
