//! The collocation equations of one interval, linearised.
//!
//! At each collocation point the equation is `u' = F(u, lookups)`. The unknowns are the changes of
//! the coordinates at the nodes, each in units of its state's size, and a few *scalars*: the change
//! of `ln period`, that of the parameter if there is one, and one drift for each window. The drift
//! is added to the window's rate and comes out as zero; it makes room for the condition that fixes
//! the window's constant.

use nalgebra::{DMatrix, DVectorViewMut, Dyn, LU};

use super::OrbitError;
use super::basis::{BASIS, DEGREE, Nodal, dot};
use super::field::{Argument, Evaluator, Field};
use super::profile::{Place, Profile};

/// The place of `ln period` among the scalars.
pub(super) const PERIOD: usize = 0;
/// The place of the parameter among the scalars.
pub(super) const PARAMETER: usize = 1;
/// The place of the first window's drift among the scalars.
pub(super) const DRIFTS: usize = 2;

/// The most periods that a delay may span.
const MAX_TURNS: f64 = 1000.0;

/// One coefficient of a linear equation, on the change of a state at a node.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub row: usize,
    pub node: isize,
    pub state: usize,
    pub weight: f64,
}

/// Linear equations `terms + scalars + residual = 0`.
pub(super) struct Rows {
    pub terms: Vec<Term>,
    /// A row for each equation and a column for each scalar.
    pub scalars: DMatrix<f64>,
    pub residual: Vec<f64>,
}

impl Rows {
    pub(super) fn new(count: usize, field: &Field) -> Self {
        let scalars = DMatrix::zeros(count, DRIFTS + field.windows.len());
        Self { terms: Vec::new(), scalars, residual: vec![0.0; count] }
    }
}

/// The equations of an interval, ready to be solved for its own nodes.
pub(super) struct Block {
    /// Without the terms on the interval's own nodes.
    pub rows: Rows,
    own: LU<f64, Dyn, Dyn>,
}

impl Block {
    /// The changes at the interval's nodes, from those at earlier ones.
    pub(super) fn solve(
        &self,
        earlier: impl Fn(&Term) -> f64,
        forcing: impl Fn(usize) -> f64,
        changes: &mut [f64],
    ) {
        for (row, change) in changes.iter_mut().enumerate() {
            *change = -forcing(row);
        }
        for term in &self.rows.terms {
            changes[term.row] -= term.weight * earlier(term);
        }
        let count = changes.len();
        self.own.solve_mut(&mut DVectorViewMut::from_slice(changes, count));
    }
}

/// What a lookup found.
#[derive(Clone, Copy)]
struct Reading {
    place: Place,
    /// The rate of the coordinate there.
    rate: f64,
}

/// Linearises a field along a profile, an interval at a time.
pub(super) struct Assembler<'a> {
    evaluator: Evaluator<'a>,
    profile: &'a Profile,
    pub sizes: Vec<f64>,
    readings: Vec<Reading>,
    /// The derivatives of each output by the states, the lookups and the parameter.
    gradients: DMatrix<f64>,
    /// For each window, that it has the mean of its integrand; complete once every block is made.
    pub means: Rows,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(field: &'a Field, profile: &'a Profile, constants: &[f64]) -> Self {
        let lookups = field.lookups.len();
        Self {
            evaluator: field.evaluator(constants),
            profile,
            sizes: profile.sizes(),
            readings: Vec::new(),
            gradients: DMatrix::zeros(field.equations() + lookups, field.dimension + lookups + 1),
            means: Rows::new(field.windows.len(), field),
        }
    }

    pub(super) fn block(&mut self, interval: usize) -> Result<Block, OrbitError> {
        let field = self.evaluator.field;
        let (dimension, first) = (field.dimension, (interval * DEGREE) as isize);
        let step = self.profile.width(interval) * self.profile.period;
        let pieces: Vec<Nodal> =
            (0..dimension).map(|state| self.profile.piece(interval as isize, state)).collect();
        let mut rows = Rows::new(DEGREE * dimension, field);
        let mut means = std::mem::replace(&mut self.means, Rows::new(0, field));
        for point in 1..=DEGREE {
            self.evaluate(interval, point, &pieces)?;
            let (node, top) = (first + point as isize, (point - 1) * dimension);
            for (state, piece) in pieces.iter().enumerate() {
                let (row, factor) = (top + state, -step / self.sizes[state]);
                self.add_output(state, factor, node, row, &mut rows);
                rows.scalars[(row, PERIOD)] += factor * self.evaluator.equations()[state];
                let rise = piece.map(|value| value - piece[0]);
                rows.residual[row] += dot(&BASIS.slopes[point], &rise) / self.sizes[state];
                let slopes = (first..).zip(BASIS.slopes[point]);
                rows.terms.extend(slopes.map(|(node, weight)| Term { row, node, state, weight }));
            }
            for (window, &state) in field.windows.iter().enumerate() {
                let width = self.profile.width(interval);
                rows.scalars[(top + state, DRIFTS + window)] = width;
                let factor = width * BASIS.quadrature[point] / self.sizes[state];
                self.add_output(dimension + window, factor, node, window, &mut means);
            }
        }
        self.means = means;
        let mut own = DMatrix::zeros(DEGREE * dimension, DEGREE * dimension);
        for term in rows.terms.extract_if(.., |term| term.node > first) {
            own[(term.row, (term.node - first - 1) as usize * dimension + term.state)] +=
                term.weight;
        }
        let own = own.lu();
        if own.is_invertible() { Ok(Block { rows, own }) } else { Err(OrbitError::Diverged) }
    }

    /// Fills the readings and gradients at a collocation point.
    fn evaluate(
        &mut self,
        interval: usize,
        point: usize,
        pieces: &[Nodal],
    ) -> Result<(), OrbitError> {
        let (profile, field) = (self.profile, self.evaluator.field);
        let end = profile.mesh[interval + 1];
        let phase =
            (profile.mesh[interval] + BASIS.nodes[point] * profile.width(interval)).min(end);
        self.readings.clear();
        let read = |lookup: usize, delay: f64| {
            let turns = delay / profile.period;
            if !(-1e-9..MAX_TURNS).contains(&turns) {
                return f64::NAN;
            }
            let place = profile.locate(phase - turns.max(0.0));
            let piece = profile.piece(place.interval, field.lookups[lookup]);
            let slopes = BASIS.slopes.map(|row| dot(&row, &piece));
            let rate = dot(&place.weights, &slopes) / (place.width * profile.period);
            self.readings.push(Reading { place, rate });
            dot(&place.weights, &piece)
        };
        self.evaluator.run(
            profile.start + phase * profile.period,
            |state| pieces[state][point],
            read,
        );
        let is_finite = self.evaluator.equations().iter().all(|value| value.is_finite());
        if !is_finite || self.readings.len() < field.lookups.len() {
            return Err(OrbitError::Undefined);
        }
        self.fill_gradients();
        Ok(())
    }

    /// The chain rule through varying delays: a longer delay reads an earlier value.
    fn fill_gradients(&mut self) {
        let field = self.evaluator.field;
        let columns = self.gradients.ncols();
        self.gradients.fill(0.0);
        for (partial, value) in self.evaluator.partials() {
            let column = match partial.by {
                Argument::State(state) => state,
                Argument::Lookup(lookup) => field.dimension + lookup,
                Argument::Parameter => columns - 1,
            };
            self.gradients[(partial.output, column)] = value;
        }
        for (lookup, reading) in self.readings.iter().enumerate().rev() {
            for column in 0..columns {
                let shift = reading.rate * self.gradients[(field.equations() + lookup, column)];
                for output in (0..field.equations()).take_while(|_| shift != 0.0) {
                    let through = self.gradients[(output, field.dimension + lookup)];
                    self.gradients[(output, column)] -= through * shift;
                }
            }
        }
    }

    /// Adds `factor` times an output, and its linearisation at `node`, to a row.
    fn add_output(&self, output: usize, factor: f64, node: isize, row: usize, rows: &mut Rows) {
        let field = self.evaluator.field;
        let slope = |column: usize| factor * self.gradients[(output, column)];
        rows.residual[row] += factor * self.evaluator.equations()[output];
        rows.scalars[(row, PARAMETER)] += slope(self.gradients.ncols() - 1);
        for state in (0..field.dimension).filter(|&state| slope(state) != 0.0) {
            rows.terms.push(Term { row, node, state, weight: slope(state) * self.sizes[state] });
        }
        for (lookup, (reading, &state)) in self.readings.iter().zip(&field.lookups).enumerate() {
            let slope = slope(field.dimension + lookup);
            if slope != 0.0 {
                rows.scalars[(row, PERIOD)] += slope * reading.rate * self.evaluator.delays[lookup];
                let nodes = (reading.place.interval * DEGREE as isize..).zip(reading.place.weights);
                let scale = slope * self.sizes[state];
                let term = |(node, weight): (isize, f64)| Term {
                    row,
                    node,
                    state,
                    weight: scale * weight,
                };
                rows.terms.extend(nodes.map(term));
            }
        }
    }
}
