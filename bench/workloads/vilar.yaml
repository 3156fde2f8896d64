# The model of conf/studies/vilar-snr.yaml at its peak, over 16 periods.
seed: 1
model:
  calculus: ito
  parameters: {sigma: 1e-3, f0: 1e-3}
  noise: {xi_x: white, xi_y: white}
  let:
    beta: 0.99 + 0.05*sin(2*pi*f0*t)
  equations:
    dx/dt: x*(1 - x - beta*y) + sqrt(sigma)*x*xi_x
    dy/dt: y*(1 - y - beta*x) + sqrt(sigma)*y*xi_y
  initial: {x: 0.5, y: 0.5}
time: {end: 24000, step: 0.05, sample: 1}
measure:
  gap: time_mean((x - y)^2, from=8000)
  dB: snr_db((x - y)^2, frequency=f0, from=8000, bins=8)
