model:
  space: {axes: {x: {length: 3, step: 1}, y: {length: 4, step: 1}, z: {length: 19, step: 1}}, boundary: {z: periodic}}
  noise: {xi: white}
  equations: {du/dt: "laplacian(u) + advection(u, 0, 0, sin(z - t)) - tanh(u) + xi"}
  initial: {u: "normal(0, 1)"}
time: {end: 1, step: 0.1}
method: {scheme: euler}
realizations: 5
measure: {m: final(space_sd(u)), corner: "time_mean(probe(u, x=0, y=0, z=0))"}
