# The neuron of neuron.yaml at a thousandth of its time constant, for two seconds.
seed: 1
model:
  noise: {xi: white}
  equations: {dV/dt: (15 - V)/0.02 + 5/sqrt(0.02)*xi}
  initial: {V: 10}
  events:
    spike: {when: V >= 20, set: {V: 10}, hold: 0.002}
time: {end: 2, step: 2e-5, sample: 1}
measure:
  spikes: count(spike)
