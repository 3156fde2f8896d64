model:
  noise: {a: white, b: white, c: white}
  equations: {dx/dt: -1 + a, dy/dt: b, dz/dt: c + x}
  bounds: {x: {min: 0, by: clip}, y: {min: -0.5, max: 0.6, by: reflect}, z: {max: 1, by: absorb}}
  initial: {x: 0.3, y: 0, z: 0}
time: {end: 2, step: 0.02, sample: 0.1}
method: {scheme: heun}
measure: {x: time_mean(x), y: time_mean(y), z: time_mean(z)}
