model:
  calculus: ito
  noise: {xi: white}
  equations: {dx/dt: x*(1 - x) + 0.3*sqrt(1 + x^2)*xi}
  initial: {x: 0.5}
time: {end: 2, step: 0.05, sample: 0.1}
method: {scheme: rk4}
measure: {m: final(x)}
