//! Crossings in a delay that no coefficient depends on.
//!
//! On the axis the delay enters only through the angle `theta = omega*unit*delay`. Each zero in
//! `(omega, theta)` gives crossings at evenly spaced delays, all in one direction.

use std::sync::OnceLock;

use lagproof_model::{Expr, Interval, Rational, Tape, Var};

use super::jet::{Jet, Number, on_axis};
use super::plane::{Patch, Solutions, Surface};
use super::resultant::Resultant;
use super::{Crossing, CrossingError, Passage};
use crate::algebra::{is_identity, simplified};
use crate::spectrum::Spectrum;
use crate::spectrum::ball::Ball;
use crate::spectrum::factor::{Factor, Term};

const MAX_PATCHES: usize = 400_000;
const MAX_MULTIPLE: u16 = 200;
/// Where the circle of angles is cut: not at 0, where a centre without delay has a crossing.
const CUT: f64 = -0.123_456;

/// A factor whose terms look back by whole multiples of `unit` times the delay, and fixed offsets.
#[derive(Debug)]
pub(super) struct Pencil {
    /// With the offsets for delays.
    pub(super) terms: Vec<Term<Expr>>,
    pub(super) multiples: Vec<u16>,
    unit: Interval,
    /// Gives what is added to the delay in every term, then the terms' numbers in the order in
    /// which `Term::map` visits them.
    tape: Tape,
    resultant: OnceLock<Option<Resultant>>,
}

/// Crossings at `(angle + 2*pi*k)/(unit*frequency)`, for every whole `k`.
#[derive(Clone, Copy, Debug)]
struct Family {
    first: Crossing,
    period: Interval,
}

/// All crossings of a delay, at given constants.
pub(super) struct Families {
    families: Vec<Family>,
    /// Past this delay there may be others, of a frequency too low to resolve.
    horizon: f64,
}

struct Torus<'a> {
    terms: Vec<Term<Ball>>,
    jets: Vec<Term<Jet>>,
    multiples: &'a [u16],
}

impl Pencil {
    /// One pencil for each factor that the delay enters; `None` unless it enters in that way only.
    pub(super) fn all(spectrum: &Spectrum, delay: Var, inputs: &[Var]) -> Option<Vec<Self>> {
        let mut pencils = Vec::new();
        for factor in spectrum.symbolic() {
            let mut is_used = false;
            factor.map(&mut |formula| is_used |= formula.uses(|var| var == delay));
            if is_used {
                pencils.push(Self::new(factor.expanded()?, delay, inputs)?);
            }
        }
        Some(pencils)
    }

    fn new(terms: &[Term<Expr>], delay: Var, inputs: &[Var]) -> Option<Self> {
        let slopes: Vec<Expr> = terms.iter().map(|term| term.delay.derivative(delay)).collect();
        let base = slopes.iter().find(|slope| !slope.is_zero()).cloned().unwrap_or(1.into());
        base.enclosure().signum().filter(|sign| sign.is_gt())?;
        let ratio = |slope: &Expr| simplified(&(slope / &base))?.as_number().cloned();
        let slopes: Vec<Rational> = slopes.iter().map(ratio).collect::<Option<_>>()?;
        let measure = slopes.iter().cloned().fold(Rational::ZERO, common_measure);
        let measure = if measure.is_zero() { Rational::ONE } else { measure };
        let unit = base * Expr::from(measure.clone());
        let multiple = |slope: &Rational| u16::try_from((slope / &measure).numerator()).ok();
        let multiples = slopes.iter().map(|slope| multiple(slope).filter(|k| *k <= MAX_MULTIPLE));
        let offset =
            |term: &Term<Expr>| Term { delay: term.delay.with(delay, &0.into()), ..term.clone() };
        let mut terms: Vec<_> = terms.iter().map(offset).collect();
        let multiples: Vec<u16> = multiples.collect::<Option<_>>()?;
        let shift = absorb_offsets(&mut terms, &multiples) / &unit;
        let mut outputs = vec![shift];
        for term in &terms {
            term.map(&mut |formula| outputs.push(formula.clone()));
        }
        if outputs.iter().any(|formula| formula.uses(|var| var == delay)) {
            return None;
        }
        Some(Self {
            terms,
            multiples,
            unit: unit.enclosure(),
            tape: Tape::new(&outputs, inputs),
            resultant: OnceLock::new(),
        })
    }

    fn solve(&self, values: &[Interval]) -> Result<Solutions, CrossingError> {
        let mut values = values.iter().copied().map(Ball::from);
        let mut next = |_: &Expr| values.next().unwrap_or(Ball::ZERO);
        let factor =
            Factor { rows: vec![vec![self.terms.iter().map(|t| t.map(&mut next)).collect()]] };
        let frequencies = Interval::new(0.0, factor.root_bound(0.0)?);
        let mut torus = Torus {
            jets: factor.terms().map(|term| term.map(&mut |&value| Jet::constant(value))).collect(),
            terms: factor.rows.into_iter().flatten().flatten().collect(),
            multiples: &self.multiples,
        };
        let angles = Interval::new(CUT, (Interval::point(CUT) + turn()).high());
        let mut solutions = Solutions::default();
        solutions.search(&mut torus, [frequencies, angles], &mut { MAX_PATCHES })?;
        // A zero on the cut would be found at both ends.
        if solutions.zeros.iter().any(|zero| zero.tight[1].inflated(1e-14).contains(CUT)) {
            return Err(CrossingError::OutOfBudget);
        }
        Ok(solutions)
    }
}

/// If each term's offset is its multiple of one length, as in `tau1 + tau2`, takes that length out
/// of the terms and gives it. Left in, it would twist the torus once for each period that it spans.
fn absorb_offsets(terms: &mut [Term<Expr>], multiples: &[u16]) -> Expr {
    let shares = terms.iter().zip(multiples).filter(|pair| *pair.1 > 0);
    let mut shares = shares.map(|(term, &multiple)| &term.delay / Expr::from(i32::from(multiple)));
    match shares.next() {
        Some(first)
            if shares.all(|share| share == first || is_identity(&(share - &first), &[])) =>
        {
            let delayed = terms.iter_mut().zip(multiples).filter(|pair| *pair.1 > 0);
            delayed.for_each(|(term, _)| term.delay = 0.into());
            first
        }
        _ => 0.into(),
    }
}

fn turn() -> Interval {
    Interval::PI + Interval::PI
}

/// The largest fraction of which both are whole multiples, by Euclid's algorithm.
fn common_measure(a: Rational, b: Rational) -> Rational {
    if b.is_zero() {
        return &a * a.signum();
    }
    let rest = &a - Rational::from((&a / &b).floor()) * &b;
    common_measure(b, rest)
}

impl Torus<'_> {
    fn sum<T: Number>(&self, terms: &[Term<T>], omega: T, theta: T) -> T {
        let each = terms.iter().zip(self.multiples).map(|(term, &multiple)| {
            let lag = match multiple {
                0 => None,
                1 => Some(theta),
                _ => Some(theta * T::constant(Ball::real(multiple.into()))),
            };
            on_axis(term, omega, lag)
        });
        each.reduce(T::add).unwrap_or(T::constant(Ball::ZERO))
    }
}

impl Surface for Torus<'_> {
    fn at(&mut self, [omega, theta]: [f64; 2]) -> Option<Ball> {
        Some(self.sum(&self.terms, Ball::real(omega), Ball::real(theta)))
    }

    fn over(&mut self, [omega, theta]: Patch) -> Option<Jet> {
        Some(self.sum(&self.jets, Jet::coordinate(0, omega), Jet::coordinate(1, theta)))
    }
}

impl Families {
    /// `at_rest` are formulas that vanish at the equilibrium, for the exact algebra to use.
    pub(super) fn new(
        pencils: &[Pencil],
        constants: &[Interval],
        inputs: &[Var],
        at_rest: &[Expr],
    ) -> Result<Self, CrossingError> {
        let mut all = Self { families: Vec::new(), horizon: f64::INFINITY };
        for pencil in pencils {
            let values = pencil.tape.eval(constants);
            let shift = values[0];
            let Solutions { zeros, doubtful } = pencil.solve(&values[1..])?;
            let simple =
                zeros.iter().map(|zero| (zero.tight, if zero.is_rightward { 2 } else { -2 }));
            for ([frequency, angle], change) in simple.chain(doubtful.iter().map(|p| (*p, 0))) {
                let exact = || {
                    let resultant = || Resultant::new(pencil, inputs, at_rest);
                    pencil.resultant.get_or_init(resultant).as_ref()
                };
                let speed = frequency * pencil.unit;
                if frequency.low() <= 0.0 {
                    if !exact().is_some_and(|exact| exact.rules_out_slow(constants, frequency)) {
                        let least = if angle.high() < 0.0 { angle + turn() } else { angle };
                        let horizon = Interval::point(least.low()) / Interval::point(speed.high());
                        all.horizon = all.horizon.min(if horizon.is_empty() {
                            0.0
                        } else {
                            (horizon - shift).low()
                        });
                    }
                    continue;
                }
                let passage = match change {
                    0 if exact().is_some_and(|exact| exact.touches(constants, frequency)) => {
                        Passage::Touch
                    }
                    0 => Passage::Unresolved,
                    _ => Passage::Simple,
                };
                let first = Crossing { value: angle / speed - shift, frequency, change, passage };
                all.families.push(Family { first, period: turn() / speed });
            }
        }
        Ok(all)
    }

    /// An error unless every crossing up to this delay is known.
    pub(super) fn cover(&self, delay: f64) -> Result<(), CrossingError> {
        if delay < self.horizon || self.horizon == f64::INFINITY {
            Ok(())
        } else {
            Err(CrossingError::SlowCrossing { delay: self.horizon.max(0.0) })
        }
    }

    /// The crossings in a range, in order of their lower ends.
    pub(super) fn within(&self, range: Interval) -> impl Iterator<Item = Crossing> {
        let start = |family: &Family| {
            let turns = (Interval::point(range.low()) - family.first.value) / family.period;
            turns.low().ceil()
        };
        let mut turns: Vec<f64> = self.families.iter().map(start).collect();
        let all = std::iter::from_fn(move || {
            let next = self.families.iter().zip(&mut turns).map(|(f, k)| (f.member(*k), k));
            let (crossing, turns) =
                next.min_by(|a, b| a.0.value.low().total_cmp(&b.0.value.low()))?;
            *turns += 1.0;
            Some(crossing)
        });
        all.take_while(move |crossing| crossing.value.low() <= range.high())
    }

    /// Whether roots only ever touch the axis.
    pub(super) fn change_nothing(&self) -> bool {
        self.families.iter().all(|family| family.first.change == 0)
    }

    /// The least count of unstable roots from which stability can never return.
    ///
    /// Over any span each family crosses within one of span over period times. So if the mean
    /// gain is positive, the count never falls by more than one crossing of each family.
    pub(super) fn point_of_no_return(&self) -> usize {
        let gain = |family: &Family| Interval::point(family.first.change as f64) / family.period;
        let passages = || self.families.iter().map(|family| family.first);
        let is_hidden = |first: Crossing| first.passage == Passage::Unresolved && first.change == 0;
        if passages().all(|first| first.change >= 0 && !is_hidden(first)) {
            1
        } else if self.families.iter().map(gain).fold(Interval::ZERO, |a, b| a + b).low() > 0.0 {
            passages().map(|first| first.change.unsigned_abs().max(2)).sum::<usize>() + 1
        } else {
            usize::MAX
        }
    }

    /// Gives each unresolved family the change that counts show across one of its crossings past
    /// `from`, and says whether there was none.
    pub(super) fn count_unresolved(
        &mut self,
        from: f64,
        count_at: impl Fn(f64) -> Result<usize, CrossingError>,
    ) -> Result<bool, CrossingError> {
        let is_open = |family: &Family| family.first.passage == Passage::Unresolved;
        for index in 0..self.families.len() {
            let family = self.families[index];
            if is_open(&family) {
                let turns = ((from - family.first.value.low()) / family.period.low()).ceil() + 1.0;
                let value = family.member(turns).value;
                let around = value.inflated(1e3 * value.width());
                let (below, above) = (count_at(around.low())?, count_at(around.high())?);
                // Families that cross together share the change.
                let sharers = self.within(around).take(100).count().max(1) as isize;
                self.families[index].first.change = (above as isize - below as isize) / sharers;
            }
        }
        Ok(!self.families.iter().any(is_open))
    }
}

impl Family {
    fn member(&self, turns: f64) -> Crossing {
        Crossing { value: self.first.value + Interval::point(turns) * self.period, ..self.first }
    }
}
