model:
  calculus: ito
  noise: {a: white, b: white}
  equations: {dx/dt: -x + sqrt(x)*a, dy/dt: log(y) + b}
  initial: {x: 0.3, y: 0.8}
time: {end: 4, step: 0.1}
measure: {early: "at(x, 0.1)"}
record: {mean: {series: y}}
