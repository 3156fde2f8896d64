model:
  parameters: {w: 1.3}
  noise: {u: {type: ou, sd: 0.2, tau: 3}}
  equations:
    dx/dt: y
    dy/dt: -w^2*sin(x) - y/(2 + x^2) + 0.3*cos(t) + u + tan(0.1*y)/(2 + x^2) - log10(2 + abs(y))
  initial: {x: uniform(-1, 1), y: 0}
time: {end: 40, step: 0.1, sample: 0.2}
method: {scheme: rk4}
measure:
  m: time_cov(x, y, from=4)
  top: time_max(x)
  low: time_min(mod(y, 0.3) + floor(x) + sign(y) + min(x, y))
  early: at(x, 2)
  snr: snr_db(x, frequency=0.5, bins=3)
  exponent: lyapunov(from=2)
