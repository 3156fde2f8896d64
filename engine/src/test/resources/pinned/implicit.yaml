model:
  noise: {xi: white}
  equations: {dx/dt: y - x^3 + xi, dy/dt: -1e3*(y^3 + y - x)}
  initial: {x: 0, y: "normal(0, 3)"}
  events: {kick: {rate: 1, set: {y: 5}}}
time: {end: 2, step: 0.1}
method: {scheme: implicit}
realizations: 5
measure: {m: final(y), first: first_time(x > 0.5)}
