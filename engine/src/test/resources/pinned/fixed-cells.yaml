model:
  space: {axes: {x: {length: 6, step: 0.5}}, boundary: {fixed: {u: 1 + x/6}}}
  equations: {du/dt: 0.4*laplacian(u) - 0.1*gradient(u) - u^2}
  bounds: {u: {min: 0.45, by: clip}}
  initial: {u: uniform(0.5, 1)}
time: {end: 2, step: 0.1, sample: 0.5}
method: {scheme: heun, diffusion: crank-nicolson}
measure: {m: final(space_mean(u)), edge: "final(probe(u, x=0.1))", top: final(space_max(u))}
