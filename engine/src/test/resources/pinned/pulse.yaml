model:
  equations: {dx/dt: "-x + 50*exp(-(t - 1)^2/1e-4) + tanh(5*t - 9) + (mod(t, 1) < 0.1)"}
  initial: {x: normal(0, 0.1)}
time: {end: 3, step: 0.5}
method: {scheme: dopri5, absolute: 1e-9}
outcomes: {high: {stop: x > 0.3 and t > 2}}
measure: {m: final(x)}
