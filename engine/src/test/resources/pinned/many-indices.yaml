model:
  indices: {i: 40, j: 40}
  noise: {"xi[i]": white}
  equations:
    dx[i]/dt: i/40 + sum(j != i, sin(x[j])*cos(x[i]))/40 + 0.1*x[mod(i, 40) + 1] + 0.2*xi[i]
  initial: {x: uniform(0, 6)}
time: {end: 1, step: 0.1, sample: 0.2}
method: {scheme: heun}
measure: {m: "time_mean(sum(i, cos(x[i])))"}
