model:
  noise: {u: {type: ou, sd: 0.1, tau: 1}}
  equations: {dx/dt: y, dy/dt: (1 - x^2)*y - x + u}
  initial: {x: uniform(1, 2), y: 0}
time: {end: 24, step: 0.05, sample: 0.1}
record:
  mean: {series: x, every: 2}
  power: {spectrum: x, segment: 6}
  spread: {histogram: y, range: [-2, 2], bins: 7}
  trace: {path: x*y, every: 3, realizations: 2}
  turns: {extrema: x, from: 4}
