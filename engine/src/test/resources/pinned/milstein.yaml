model:
  calculus: ito
  noise: {a: white, b: white}
  correlate: [[a, b, -0.3]]
  equations: {dx/dt: 0.1*x + x*(0.4*a + 0.2*b), dy/dt: x - y + 0.3*y*b}
  initial: {x: 1, y: normal(1, 0.1)}
time: {end: 2, step: 0.05, sample: 0.1}
method: {scheme: milstein}
measure: {m: final(x*y)}
