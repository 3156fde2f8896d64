# A bistable field with noise in each cell.
seed: 1
model:
  space:
    axes: {x: {length: 64, step: 1}, y: {length: 64, step: 1}, z: {length: 64, step: 1}}
    boundary: periodic
  noise: {xi: white}
  equations: {du/dt: laplacian(u) + u - u^3 + xi}
  initial: {u: "uniform(-1, 1)"}
time: {end: 4, step: 0.02, sample: 4}
method: {scheme: euler}
measure:
  square: final(space_mean(u^2))
