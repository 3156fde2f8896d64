model:
  calculus: ito
  indices: {i: 2, j: 2}
  parameters:
    theta[i]: uniform(0.8, 1)
  noise:
    xi[i]: white
    u: {type: ou, sd: 0.3, tau: 1}
  equations:
    dV[i]/dt: 1 + u - V[i]/2 + g[i] + (0.3 + V[i]/10)*xi[i]
    dg[i]/dt: -g[i]
  bounds: {V: {min: -0.2, by: reflect}}
  initial: {V: 0, g: 0}
  events:
    spike[i]: {when: "V[i] >= theta[i]", set: {"V[i]": "normal(0, 0.05)"}, hold: 0.13}
    synapse[i]: {when: "V[i] >= theta[i]", set: {"g[j]": "g[j] + (i != j)*bernoulli(0.7)"}}
    input: {rate: 1 + u^2, set: {"g[1]": "g[1] - gamma(2, 0.1)"}}
    pulse: {every: 0.77, set: {V: "V[i] + 0.1"}}
time: {end: 3, step: 0.1}
realizations: 11
outcomes: {busy: {stop: count(spike) >= 6}}
measure:
  last: final(V[1] + u)
  top: time_max(V[2] - V[1], from=0.5)
  first: first_time(g[2] > 0.5)
record: {mean: {series: "V[1]"}}
