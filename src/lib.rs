//! Checks what a paper says about a delay differential equation.
