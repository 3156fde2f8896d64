# The study for GamblersRuin.java. The exact chance to get rich is 1/(1 + (1/chance - 1)^stake).
name: gamblers-ruin
seed: 1657
model:
  parameters: {chance: 0.5, stake: 10}
sweep:
  chance: [0.45, 0.5, 0.55]
realizations: 10000
