model:
  indices: {i: 45, j: 45}
  noise: {"xi[i]": white}
  equations: {"dx[i]/dt": "sum(j, (mod(i*j, 11) == 1)*sin(x[j](t - 0.25) - x[i])) + xi[i]"}
  initial: {"x[i]": "uniform(0, 6)"}
time: {end: 1, step: 0.1}
realizations: 5
measure: {m: "final(sum(i, cos(x[i])))"}
