model:
  indices: {i: 4, j: 4}
  parameters:
    r: [1, 0.7, 1.5, 1.2]
    A[i,j]: if(i == j, 1, 0.3*i/j)
  equations:
    dN[i]/dt: r[i]*N[i]*(1 - sum(j, A[i,j]*N[j]))
  positive: [N]
  initial: {N: uniform(0.1, 0.5)}
time: {end: 5, sample: 0.5}
method: {scheme: dopri5, tolerance: 1e-6}
measure: {m: "final(sum(i, i*N[i]))"}
