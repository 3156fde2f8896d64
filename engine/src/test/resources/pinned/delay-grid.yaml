model:
  noise: {xi: white}
  parameters: {lag: "uniform(0.2, 0.9)"}
  max_lag: 1
  equations: {dx/dt: -x(t - lag) - y(t - 0.33)/2 + xi, dy/dt: x - y}
  history: {x: cos(t)}
  initial: {x: 0, y: 1}
time: {end: 4, step: 0.1}
realizations: 5
outcomes: {high: {stop: x > 1}}
measure: {m: final(x(t - 0.5)), top: time_max(y)}
