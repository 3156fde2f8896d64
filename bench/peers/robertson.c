// CVODE's BDF with a dense analytic Jacobian. One solver is set up, and started over at each point.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>

#include "common.h"

static double k;

static int rates(double t, N_Vector state, N_Vector rate, void *unused) {
  const double *y = NV_DATA_S(state);
  double *f = NV_DATA_S(rate);
  f[0] = -k * y[0] + 1e4 * y[1] * y[2];
  f[2] = 3e7 * y[1] * y[1];
  f[1] = -f[0] - f[2];
  return 0;
}

static int jacobian(double t, N_Vector state, N_Vector rate, SUNMatrix matrix, void *unused, N_Vector a, N_Vector b, N_Vector c) {
  const double *y = NV_DATA_S(state);
  const double columns[9] = {-k, k, 0, 1e4 * y[2], -1e4 * y[2] - 6e7 * y[1], 6e7 * y[1], 1e4 * y[1], -1e4 * y[1], 0};
  memcpy(SM_DATA_D(matrix), columns, sizeof columns);
  return 0;
}

int main(int count, char **arguments) {
  const long points = atol(arguments[1]);
  const double tolerance = atof(arguments[2]);
  SUNContext context;
  SUNContext_Create(NULL, &context);
  N_Vector y = N_VNew_Serial(3, context);
  SUNMatrix matrix = SUNDenseMatrix(3, 3, context);
  void *solver = CVodeCreate(CV_BDF, context);
  N_VConst(0, y);
  CVodeInit(solver, rates, 0, y);
  CVodeSStolerances(solver, tolerance, 1e-8 * tolerance);
  CVodeSetLinearSolver(solver, SUNLinSol_Dense(y, matrix, context), matrix);
  CVodeSetJacFn(solver, jacobian);
  CVodeSetMaxNumSteps(solver, 1000000);
  for (long point = 0; point < points; point++) {
    double t;
    k = 0.02 + 0.06 * point / (points - 1);
    N_VConst(0, y);
    NV_Ith_S(y, 0) = 1;
    CVodeReInit(solver, 0, y);
    if (CVode(solver, 4e5, y, &t, CV_NORMAL) < 0) return 1;
    report("a", NV_Ith_S(y, 0));
  }
}
