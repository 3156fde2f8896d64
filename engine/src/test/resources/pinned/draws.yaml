model:
  indices: {i: 2}
  parameters:
    beta: gamma(20, 0.03)
    size[i]: 50 + poisson(100^i)
  let:
    new[i]: binomial(S[i], 1 - exp(-beta*I[i]/size[i]))
  equations:
    next(S[i]): S[i] - new[i]
    next(I[i]): binomial(I[i], 0.8) + new[i] + geometric(0.9)
  initial:
    S[i]: size[i]
    I[i]: 1 + bernoulli(0.5)
  events:
    closure: {when: "I[2] > 3000", set: {S: "binomial(S[i], beta(0.5, 0.5))"}, hold: 2}
time: {end: 30}
realizations: 11
outcomes: {over: {stop: "S[1] < 20"}}
measure: {left: "final(S[2])", spread: "beta*time_max(I[1])"}
