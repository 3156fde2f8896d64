model:
  space: {axes: {x: {length: 6, step: 0.5}}}
  equations: {du/dt: 0.2*laplacian(u) - gradient(0.3*tanh(u))}
  initial: {u: uniform(0.5, 1)}
time: {end: 2, step: 0.1}
measure: {m: final(space_mean(x*u)), P: "power(space_max(u), frequency=2, window=hann)"}
