model:
  equations: {dx/dt: y, dy/dt: (1 - x^2)*y - x}
  initial: {x: uniform(1, 2), y: 0}
time: {end: 120, sample: 0.1}
method: {scheme: dopri5}
measure: {T: "period(x, from=40)", n: "loops(x, from=40)"}
