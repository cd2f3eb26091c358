//! Encloses a solution at fixed values, for constant delays.
//!
//! **Theorem.** Cut the time into steps that divide every delay, and take any polynomial `p` on each.
//! Its defect `p' - f(p, past)` is bounded by its Taylor coefficients at the step's start and the next one
//! over the whole step. While the solution is in a tube around `p`, its distance `e` from `p` in the
//! maximum norm obeys `e' ≤ μ e + g`. Here `μ` is the logarithmic norm of the Jacobian on the tube, and `g`
//! bounds the defect and the effect of earlier errors. If that keeps `e` inside the tube, it holds.
//!
//! **Hypotheses checked.** Each delay is a whole number of steps. The rates are analytic along the
//! polynomials, and they and their slopes are continuous on the tube. There is no kernel.
//!
//! **Reference.** Hairer, Nørsett and Wanner, *Solving Ordinary Differential Equations I* (Springer,
//! 1993), §I.10, Theorem 10.6.

use lagproof_model::{Condition, Expr, Interval, Rational, Series, System, Tape, Var};

use super::Rule;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::linear::moves;
use crate::{Claimed, Wanted};

/// The step sizes that the search is asked for.
const ATTEMPTS: usize = 3;
/// What an operation on series is charged in each step, in operations on intervals.
const SERIES_WORK: usize = 3000;
const STEP: Interval = Interval::new(0.0, 1.0);

/// Each state on one step, in the share of that step, and how far the solution may be from that.
#[derive(Clone)]
struct Piece {
    states: Vec<Series>,
    error: Interval,
}

pub(super) fn decide(
    system: &System,
    claimed: &[(Expr, usize, Claimed)],
    case: &Domain<'_>,
) -> Checked<bool> {
    let fraction = |expr: &Expr| {
        case.exact(expr).as_number().cloned().ok_or("a delay or a time is no fraction")
    };
    let delays =
        system.lookups().iter().map(|it| fraction(&it.delay)).collect::<Result<Vec<_>, _>>()?;
    let spans = claimed
        .iter()
        .map(|it| fraction(&(&it.0 - system.start())))
        .collect::<Result<Vec<_>, _>>()?;
    require(
        system.kernels().is_empty() && spans.iter().all(|it| *it >= Rational::ZERO),
        "there is a kernel, or a time before the start",
    )?;
    let longest = spans.iter().max().ok_or("nothing is claimed")?;
    let by = |attempt| {
        let hint =
            case.checker.formulas(Wanted::Step { delays: &delays, span: longest, attempt })?;
        let size = hint
            .first()
            .and_then(Expr::as_number)
            .filter(|it| **it > Rational::ZERO)
            .ok_or("a step is no positive fraction")?;
        // A double holds each such count exactly.
        let steps =
            |length: &Rational| u32::try_from((length / size).ceil()).ok().map(|it| it as usize);
        let lags = delays
            .iter()
            .map(|delay| steps(delay).filter(|lag| *lag > 0 && (delay / size).is_int()));
        let lags: Vec<usize> =
            lags.collect::<Option<_>>().ok_or("a delay is no whole number of steps")?;
        let pieces = solve(
            system,
            case,
            Interval::enclosing(size),
            &lags,
            steps(longest).ok_or("the steps are too many")?.max(1),
        )?;
        let (mut there, mut matches) = (case.clone(), Vec::new());
        for (index, ((_, state, value), span)) in claimed.iter().zip(&spans).enumerate() {
            let step = steps(span).unwrap_or(0).saturating_sub(1);
            let (piece, share) =
                (&pieces[step], Interval::enclosing(&(span / size - Rational::from(step))));
            let enclosure =
                piece.states.get(*state).ok_or("there is no such state")?.around(share).0[0];
            there = there.bounded(Var::Extra(index), enclosure.inflated(piece.error.high()));
            matches.push(value.matched_by(&Var::Extra(index).into()));
        }
        there.truth(&Condition::All(matches))
    };
    case.checker.uses(Rule::TaylorSteps);
    Ok(case.checker.first(0..ATTEMPTS, by)?.ok_or("the enclosure of the solution is too wide")?)
}

fn solve(
    system: &System,
    case: &Domain<'_>,
    size: Interval,
    lags: &[usize],
    steps: usize,
) -> Checked<Vec<Piece>> {
    let (count, constants) = (system.states().len(), system.constants());
    let moving: Vec<Var> =
        (0..count).map(Var::State).chain((0..lags.len()).map(Var::Lookup)).collect();
    let (inputs, values) =
        ([&moving[..], &[Var::Time], &constants].concat(), case.sides(&constants));
    let rates = Tape::new(&[system.rates(), system.unfolded()].concat(), &inputs);
    let slopes =
        system.rates().iter().flat_map(|rate| moving.iter().map(|var| rate.derivative(*var)));
    let slopes = Tape::new(&slopes.collect::<Vec<_>>(), &inputs);
    case.checker
        .spend(steps.saturating_mul(SERIES_WORK * (rates.cost() + inputs.len()) + slopes.cost()))?;
    let data = |formula: Option<&Expr>| {
        formula
            .filter(|it| !it.uses(moves))
            .map(|it| Tape::new(std::slice::from_ref(it), &inputs[moving.len()..]))
            .ok_or("a history is missing")
    };
    let histories = system
        .lookups()
        .iter()
        .map(|it| data(system.history()[it.state].as_ref()))
        .collect::<Result<Vec<_>, _>>()?;
    let start = case.enclose(&system.start());
    let first = |state: usize| {
        Ok(data(system.initial()[state].as_ref().or(system.history()[state].as_ref()))?
            .eval(&[&[start], &values[..]].concat())[0])
    };
    let (mut now, mut error) =
        ((0..count).map(first).collect::<Checked<Vec<Interval>>>()?, Interval::ZERO);
    let (mut pieces, middle) = (Vec::<Piece>::new(), |it: Interval| Interval::point(it.middle()));
    let widest = |all: &mut dyn Iterator<Item = Interval>| {
        Interval::point(all.map(Interval::high).fold(f64::NEG_INFINITY, f64::max))
    };
    for step in 0..steps {
        require(
            now.iter().all(|it| it.is_defined() && it.is_bounded()),
            "a state may have no value",
        )?;
        error = error + widest(&mut now.iter().map(|it| (*it - middle(*it)).abs()));
        // The series of the inputs other than the states, around some shares of the step.
        let others = |shares: Interval| {
            let from = |lag: usize| {
                [Series::line(
                    start
                        + (Interval::point(step as f64) - Interval::point(lag as f64) + shares)
                            * size,
                    size,
                )]
                .into_iter()
                .chain(values.iter().map(|it| Series::from(*it)))
            };
            let past =
                lags.iter().zip(system.lookups()).zip(&histories).map(|((lag, it), history)| {
                    match step.checked_sub(*lag) {
                        Some(earlier) => pieces[earlier].states[it.state].around(shares),
                        None => history.eval(&from(*lag).collect::<Vec<_>>())[0],
                    }
                });
            past.chain(from(0)).collect::<Vec<_>>()
        };
        let (at_start, mut states) = (
            others(Interval::ZERO),
            now.iter().map(|it| Series::from(middle(*it))).collect::<Vec<_>>(),
        );
        let speeds = |all: &[Series]| {
            rates
                .eval(all)
                .into_iter()
                .map(|it| Series(it.0.map(|term| term * size)))
                .collect::<Vec<_>>()
        };
        for _ in 1..states[0].0.len() {
            let picard = speeds(&[&states[..], &at_start].concat())
                .into_iter()
                .zip(&now)
                .map(|(it, x)| it.integral(*x));
            states = picard
                .map(|it| {
                    Series(it.0.map(|term| {
                        if term.is_bounded() && !term.is_empty() {
                            middle(term)
                        } else {
                            Interval::ZERO
                        }
                    }))
                })
                .collect();
        }
        let over: Vec<Series> =
            states.iter().map(|it| it.around(STEP)).chain(others(STEP)).collect();
        let (near, far) = (speeds(&[&states[..], &at_start].concat()), speeds(&over));
        let is_analytic = near
            .iter()
            .chain(&far)
            .chain(&over[..moving.len()])
            .flat_map(|it| it.0)
            .all(|it| it.is_continuous() && it.is_bounded());
        require(is_analytic, "the rates may not be analytic on a step")?;
        let defect = |state: usize| {
            let ([known @ .., _], [.., remainder]) =
                ((states[state].derivative() - near[state]).0, far[state].0);
            known.into_iter().fold(remainder.abs(), |sum, term| sum + term.abs())
        };
        let earlier = lags
            .iter()
            .map(|lag| step.checked_sub(*lag).map_or(Interval::ZERO, |it| pieces[it].error));
        let (earlier, defect) = (earlier.collect::<Vec<_>>(), widest(&mut (0..count).map(defect)));
        let radius = (earlier.iter().fold(error + defect, |sum, it| sum + *it)
            * Interval::point(8.0))
        .high()
            + f64::MIN_POSITIVE;
        let reaches = std::iter::repeat_n(radius, count)
            .chain(earlier.iter().map(|it| it.high()))
            .chain(std::iter::repeat(0.0));
        let tube: Vec<Interval> =
            over.iter().zip(reaches).map(|(it, reach)| it.0[0].inflated(reach)).collect();
        let jacobian = slopes.eval(&tube);
        require(
            rates
                .eval(&tube)
                .iter()
                .chain(&jacobian)
                .all(|it| it.is_continuous() && it.is_bounded()),
            "the rates may not be smooth near a step",
        )?;
        let rows = || jacobian.chunks(moving.len()).enumerate();
        let own = |(i, row): (usize, &[Interval])| {
            (0..count)
                .fold(Interval::ZERO, |sum, j| sum + if i == j { row[j] } else { row[j].abs() })
        };
        let inherited = |(_, row): (usize, &[Interval])| {
            row[count..]
                .iter()
                .zip(&earlier)
                .fold(Interval::ZERO, |sum, (slope, it)| sum + slope.abs() * *it)
        };
        let (growth, push) = (
            (widest(&mut rows().map(own)) * size).exp(),
            widest(&mut rows().map(inherited)) * size + defect,
        );
        let most = growth.hull(Interval::ONE);
        let piece = Piece { states, error: (error + push) * most };
        require(piece.error.high() < radius, "the solution may leave the tube of a step")?;
        (now, error) = (
            piece.states.iter().map(|it| it.around(Interval::ONE).0[0]).collect(),
            error * growth + push * most,
        );
        pieces.push(piece);
    }
    Ok(pieces)
}
