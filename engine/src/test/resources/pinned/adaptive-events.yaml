model:
  parameters: {e: "beta(8, 3)"}
  noise: {u: {type: ou, sd: 0.5, tau: 1}}
  equations: {dh/dt: v, dv/dt: u - 9 - v*abs(v)/10}
  initial: {h: "uniform(0.5, 2)", v: 0}
  events:
    bounce: {when: h <= 0, set: {v: -e*v}}
    gust: {rate: h^2, set: {v: v + exponential(1)}}
time: {end: 2.5, step: 0.25}
method: {scheme: dopri5, tolerance: 1e-4}
realizations: 11
measure: {n: count(bounce), top: "time_max(h, from=1)", early: "at(h, 0.5)"}
