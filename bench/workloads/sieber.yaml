# The model of conf/studies/sieber-attractor-selection.yaml, to a fixed end.
seed: 1
model:
  calculus: ito
  space: {axes: {x: {length: 1200, step: 2}}, grid: nodes}
  noise: {xi: {type: white, space: uniform}}
  equations:
    du/dt: laplacian(u) + (1 - u - v/(0.3 + u))*u + 0.01*xi*u
    dv/dt: laplacian(v) + (2*u/(0.3 + u) - 0.8)*v + 0.01*xi*v
  initial: {u: 0.2, v: 0.4 + 1e-4*(x - 600)}
time: {end: 200, step: 0.02, sample: 1}
method: {diffusion: crank-nicolson}
measure:
  G: time_mean(sqrt(space_mean(gradient(u)^2 + laplacian(u)^2)), from=100)
