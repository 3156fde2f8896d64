#define STEP 2e-5
#include "neuron.c"
