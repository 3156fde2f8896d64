# A leaky integrate-and-fire neuron that noise drives to 9.5 spikes a second, for ten seconds.
seed: 1
model:
  noise: {xi: white}
  equations: {dV/dt: (15 - V)/0.02 + 5/sqrt(0.02)*xi}
  initial: {V: 10}
  events:
    spike: {when: V >= 20, set: {V: 10}, hold: 0.002}
time: {end: 10, step: 1e-4, sample: 1}
measure:
  spikes: count(spike)
