# Times deSolve on the models in models.c, which must be compiled in the working folder.
# Prints a line of JSON per model and tolerance.
library(deSolve)
dyn.load(paste0("models", .Platform$dynlib.ext))

models <- list(
  holling = list(start = c(0.06, 0.06), end = 200, delay = 0.6),
  gompertz = list(start = c(2.5, 0.5), end = 500, delay = 2.5),
  "mackey-glass" = list(start = 1.2, end = 500, delay = 17)
)

for (name in names(models)) {
  model <- models[[name]]
  for (tolerance in c(1e-7, 1e-9, 1e-11)) {
    solve <- function() {
      dede(model$start, c(0, model$end), sub("-", "_", name), NULL,
        dllname = "models", initfunc = NULL, rtol = tolerance, atol = tolerance / 1000,
        hmax = model$delay, maxsteps = 1e7, control = list(interpol = 2)
      )
    }
    seconds <- min(replicate(30, {
      began <- Sys.time()
      solve()
      as.numeric(Sys.time() - began, units = "secs")
    }))
    cat(sprintf(
      '{"model": "%s", "tolerance": %g, "values": [%s], "seconds": %g}\n',
      name, tolerance, toString(sprintf("%.17g", solve()[2, -1])), seconds
    ))
  }
}
