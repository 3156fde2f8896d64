# The model of conf/studies/vilar-lattice.yaml, through its first pattern.
seed: 1
model:
  space: {axes: {i: {length: 200, step: 1}, j: {length: 200, step: 1}}, boundary: periodic}
  noise: {X: white, Y: white}
  let:
    beta: 0.99 + 0.1*cos(2*pi*t/1000)
  equations:
    next(x): 2*x*(1 - x - beta*y) + 1e-4*x*X + 0.05*laplacian(x)
    next(y): 2*y*(1 - y - beta*x) + 1e-4*y*Y + 0.05*laplacian(y)
  initial: {x: uniform(0.1, 0.4), y: uniform(0.1, 0.4)}
time: {end: 250, sample: 250}
measure:
  spread: final(space_sd(x))
