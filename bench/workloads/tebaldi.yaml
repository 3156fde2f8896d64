# The model of conf/studies/tebaldi-cycles.yaml. The benchmark adds a sweep of T from 29 to 33.
seed: 1
model:
  indices: {i: 4, j: 4}
  parameters:
    r: [0.2, 1, 1, 1]
    c: [0.01, 0.35, 0.35, 0.35]
    start: [0.03, 2.5, 0.15, 0.14]
    T: 29
  equations:
    dN[i]/dt: r[i]*N[i]*(1 - c[i]*N[i]) - N[i]*sum(j != i, alpha[i,j]*N[j])
    dalpha[i,j]/dt: (N[i]*N[j] - alpha[i,j])/T
  positive: [N]
  initial:
    N[i]: start[i]
    alpha[i,j]: N[i]*N[j]
time: {end: 5000, sample: 5000}
method: {scheme: dopri5, tolerance: 1e-10}
measure:
  N2: final(N[2])
