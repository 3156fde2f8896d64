model:
  equations: {dx/dt: 1 - x(t - 0.37 - x^2/9)}
  max_lag: 2
  initial: {x: "uniform(-1, 0)"}
  events: {reset: {when: x > 0.8, set: {x: "uniform(-1, 0)"}}}
time: {end: 4, step: 0.1}
realizations: 5
outcomes: {often: {stop: count(reset) > 2}}
measure: {m: final(x)}
