model:
  space: {axes: {x: {length: 4, step: 1}}, grid: nodes, boundary: {fixed: {u: 0}}}
  noise: {xi: white}
  equations: {du/dt: laplacian(u) + 2 + 0.3*xi}
  initial: {u: 0}
  events:
    topple: {when: u > 1, set: {u: "uniform(0, 0.2)"}, hold: 0.15}
    wash: {rate: space_mean(u^2), set: {u: u/2}}
time: {end: 2, step: 0.1}
method: {scheme: euler}
realizations: 11
measure: {n: count(topple), top: time_max(space_mean(u))}
