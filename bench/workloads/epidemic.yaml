# A chain-binomial epidemic among 1,010 people, in steps of a day. It lasts for most of the 150.
seed: 1
model:
  let:
    infected: binomial(S, 1 - exp(-0.2*I/1010))
    recovered: binomial(I, 1 - exp(-0.1))
  equations: {next(S): S - infected, next(I): I + infected - recovered}
  initial: {S: 1000, I: 10}
time: {end: 150, sample: 150}
measure:
  left: final(S)
