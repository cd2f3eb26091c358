//! Keeps a step from leaping over a brief pulse in the forcing.
//!
//! Error control sees the rates only at a step's stages, and where nothing moves its steps grow
//! without bound. So every part of the rates that depends on time alone is enclosed over the step
//! ahead, and the step is shortened until no part strays far beyond its values at the two ends.

use lagproof_model::{Expr, Interval, Registers, System, Tape, Var};

/// How far a part may stray, as a share of the largest size that it has had, and besides that.
const SHARE: f64 = 0.2;
const NEGLIGIBLE: f64 = 1e-12;

/// A step is never cut below this share of the time, since a pole or a jump has no width at all.
const SHORTEST: f64 = 1e-9;

/// Compiles the parts of the rates that vary with time alone; `None` if there are none.
pub(super) fn forcing(system: &System) -> Option<Tape> {
    let mut parts: Vec<Expr> = Vec::new();
    for rate in system.rates().iter().filter(|rate| rate.uses(|var| var == Var::Time)) {
        rate.visit(&mut |part| {
            let is_forcing = part.uses(|var| var == Var::Time)
                && !part.uses(|var| matches!(var, Var::State(_) | Var::Lookup(_)));
            parts.extend(is_forcing.then(|| part.clone()));
        });
    }
    (!parts.is_empty()).then(|| Tape::new(&parts, &[vec![Var::Time], system.constants()].concat()))
}

pub(super) struct Lookout<'a> {
    parts: &'a Tape,
    ends: [Registers<f64>; 2],
    between: Registers<Interval>,
    /// The largest size of each part so far.
    sizes: Vec<f64>,
}

impl<'a> Lookout<'a> {
    pub(super) fn new(parts: &'a Tape, start: f64, constants: &[f64]) -> Self {
        let inputs = [&[start], constants].concat();
        let (mut end, mut between) = (parts.registers(), parts.registers());
        parts.run(&inputs, &mut end);
        parts.run(
            &inputs.iter().map(|&value| Interval::point(value)).collect::<Vec<_>>(),
            &mut between,
        );
        let sizes = parts.outputs(&end).map(|_| 0.0).collect();
        Self { parts, ends: [end.clone(), end], between, sizes }
    }

    /// The latest time, up to `limit`, that a step from `time` may reach.
    pub(super) fn horizon(&mut self, time: f64, mut limit: f64) -> f64 {
        self.parts.run(&[time], &mut self.ends[0]);
        for (size, value) in self.sizes.iter_mut().zip(self.parts.outputs(&self.ends[0])) {
            *size = size.max(value.abs());
        }
        let shortest = SHORTEST * time.abs().max(limit - time);
        while limit - time > shortest && self.strays(time, limit) {
            limit = time + 0.6 * (limit - time);
        }
        limit
    }

    fn strays(&mut self, from: f64, to: f64) -> bool {
        self.parts.run(&[to], &mut self.ends[1]);
        self.parts.run(&[Interval::new(from, to)], &mut self.between);
        let ends = self.parts.outputs(&self.ends[0]).zip(self.parts.outputs(&self.ends[1]));
        ends.zip(self.parts.outputs(&self.between)).zip(&self.sizes).any(
            |(((a, b), range), size)| {
                let slack = SHARE * size.max(b.abs()) + NEGLIGIBLE;
                range.low() < a.min(b) - slack || range.high() > a.max(b) + slack
            },
        )
    }
}
