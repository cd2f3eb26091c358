/* The three models of ../workloads/solutions.rs, for deSolve's `dede`. */
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <math.h>

typedef void (*LagValue)(double, int *, int, double *);

/* Overwrites the first `count` values, which hold the history, once `time` is past the start. */
static void look_up(double time, int count, double *values) {
  static LagValue lagvalue = NULL;
  static int states[2] = {0, 1};
  if (time <= 0) return;
  if (!lagvalue) lagvalue = (LagValue)R_GetCCallable("deSolve", "lagvalue");
  lagvalue(time, states, count, values);
}

void holling(int *n, double *t, double *u, double *rate, double *out, int *ip) {
  double near[2] = {0.06, 0.06}, far = 0.06, x = u[0], y = u[1];
  look_up(*t - 0.6, 2, near);
  look_up(*t - 1, 1, &far);
  rate[0] = x * (3 - 53.0 / 9 * near[0] - x * y / (1 + x * x));
  rate[1] = y * (-1 + 70.0 / 9 * far * far / (1 + far * far) - 4 * near[1]);
}

void gompertz(int *n, double *t, double *u, double *rate, double *out, int *ip) {
  double past[2] = {2.5, 0.5}, x = u[0], y = u[1];
  look_up(*t - 2.5, 2, past);
  rate[0] = 2 * x * log(3 / x) - x * y / (12 * y + x);
  rate[1] = y * (4 * past[0] / (12 * past[1] + past[0]) - 1);
}

void mackey_glass(int *n, double *t, double *u, double *rate, double *out, int *ip) {
  double past = 1.2;
  look_up(*t - 17, 1, &past);
  rate[0] = 0.2 * past / (1 + pow(past, 10)) - 0.1 * u[0];
}
