model:
  space:
    axes: {x: {length: 3, step: 0.5}, y: {length: 4, step: 1}}
    grid: nodes
    boundary: {fixed: {u: x*y/12}}
  noise: {xi: white}
  equations: {du/dt: 0.3*laplacian(u) - u + 0.1*xi}
  initial: {u: 0}
time: {end: 1, step: 0.05, sample: 0.5}
method: {scheme: euler}
measure: {m: final(space_sd(u)), inner: "final(probe(u, x=1.2, y=2.5))", low: final(space_min(u))}
