model:
  calculus: ito
  noise: {xi: white}
  equations: {dx/dt: "-x + if(x > 0, 1, 2)*xi"}
  initial: {x: 0}
time: {end: 2, step: 0.1}
method: {scheme: heun}
measure: {m: final(x)}
