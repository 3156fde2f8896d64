# The model of conf/studies/goryachev-turbulence.yaml, with three peaks.
seed: 1
model:
  space: {axes: {x: {length: L, step: 1}}}
  parameters: {L: 256, end: 500, a: 1.62}
  noise: {xi1: white, xi2: white}
  equations:
    dn1/dt: n1*(1 - 0.18/(n1 + 0.3) - a*n1 - n2) + laplacian(n1) + 0.045*xi1
    dn2/dt: n2*(1 - 0.18/(n2 + 0.3) - n1 - a*n2) + laplacian(n2) + 0.045*xi2
  bounds: {n1: {min: 0, by: clip}, n2: {min: 0, by: clip}}
  initial: {n1: 0.25, n2: 0.25}
time: {end: end, step: 0.05, sample: 1}
method: {scheme: euler}
measure:
  q2: final(space_mean((n1 - n2)^2))
