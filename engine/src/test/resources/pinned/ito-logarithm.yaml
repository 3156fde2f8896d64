model:
  calculus: ito
  noise: {xi: white}
  equations: {dx/dt: x*(1 - x) + 0.3*x*xi}
  positive: [x]
  initial: {x: 0.1}
time: {end: 2, step: 0.05}
measure: {m: final(x), first: first_time(x > 0.15), top: time_max(cos(9*x))}
