# Bistable nodes on a random network. The benchmark writes its file: so many nodes, with so many links each.
seed: 1
model:
  indices: {i: 10000, j: 10000}
  parameters:
    A[i,j]: {file: links-10000-10.csv}
  equations:
    dx[i]/dt: sum(j, A[i,j]*(x[j] - x[i])) + x[i] - x[i]^3
  initial:
    x[i]: uniform(0, 1)
time: {end: 400, step: 0.04, sample: 400}
method: {scheme: euler}
measure:
  total: final(sum(i, x[i]))
