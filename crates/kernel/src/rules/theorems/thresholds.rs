//! A Hopf point and the switches of stability, over a range of the other parameters.
//!
//! **Theorem.** Let the equilibrium stand still as the parameter varies. If that lies in one factor's
//! one delay alone, [the crossing theorem](super::one_delay) says where roots cross. From a stable start
//! the first crossing is to the right, since no root is there to leave. For any other parameter `p`,
//! a root `iω` is simple and moves as the sign of `det ∂(Re Δ, Im Δ)/∂(ω, p)` says, if that is not 0.
//! And there is one switch, at a value, if the equilibrium is stable on one side and unstable on the
//! other.
//!
//! **Hypotheses checked.** The equilibria meant are the same at each value, and the hypotheses speak of
//! those. The numbers claimed are exact and have values. The other factors are stable. The delay
//! grows evenly with the parameter; where the start matters, it is 0 there.

use lagproof_model::{Expr, Var};

use super::factors::{Block, Factor};
use super::sign;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::{IM, Linear};
use crate::rules::equilibria::Rest;
use crate::signs::Signs;
use crate::{Claimed, Hopf, Rule, Selection, Statement, Switches, Varied};

fn parameter_of(varied: &Varied) -> Var {
    Var::Free(varied.system.free().len().saturating_sub(1))
}

fn exactly(claimed: &Claimed) -> Checked<&Expr> {
    require(claimed.window.is_none(), "a number that is rounded is no formula for a range")?;
    Ok(&claimed.value)
}

/// The linear system at each point of a domain, whose premises bound the parameter.
fn standing<'a>(
    statement: &'a Statement,
    varied: &'a Varied,
    mut domain: Domain<'a>,
) -> Checked<Linear<'a>> {
    let (Varied { system, selection }, parameter) = (varied, parameter_of(varied));
    let moves = matches!(selection, Selection::Nearest(at) if at.iter().flatten().any(|x| x.uses(|var| var == parameter)));
    require(!moves, "the point of `at` moves with the parameter")?;
    let (own, rest) = (Rest::new(&statement.system)?, Rest::new(system)?);
    let solves = |domain: &Domain<'a>, rest: &Rest| {
        domain.proves(&Goal::all(rest.equations.iter().map(|it| Goal::has_sign(it, Signs::ZERO))))
    };
    if matches!(statement.selection, Selection::None) {
        require(
            solves(&rest.assumed(selection, domain.clone())?, &own)?,
            "an equilibrium may come or go",
        )?;
        domain = own.assumed(selection, domain)?;
    }
    require(solves(&domain, &rest)?, "the equilibrium may move with the parameter")?;
    Linear::new(system, &domain, Some(parameter))
}

/// The one factor that has the parameter, if that is in its one delay alone. The others are stable.
fn delayed_by<'a>(linear: &Linear<'a>, parameter: Var) -> Checked<Factor<'a>> {
    let has_it = |expr: &Expr| expr.uses(|var| var == parameter);
    let is_moved = |block: &Block<'a>| {
        block.rows.iter().flatten().any(|it| has_it(&it.delay) || has_it(&it.coefficient))
    };
    let (moved, others): (Vec<_>, Vec<_>) = linear.blocks()?.into_iter().partition(is_moved);
    let [block] = &moved[..] else { return Err("the parameter is not in just one factor".into()) };
    require(
        !block.rows.iter().flatten().any(|it| has_it(&it.coefficient)),
        "the parameter is in a coefficient",
    )?;
    let factor = block.factor()?;
    let [(delay, _)] = &factor.delayed[..] else {
        return Err("the factor has not one delay".into());
    };
    let slope = delay.derivative(parameter);
    // A delay that jumps can have a constant derivative too.
    let offset = linear.domain.checker.tidied(&(delay - &slope * &Expr::from(parameter)));
    require(
        !has_it(&slope)
            && !has_it(&offset)
            && linear.domain.proves_sign(&slope, Signs::POSITIVE)?,
        "the delay does not grow evenly",
    )?;
    others.iter().try_for_each(Block::show_stable)?;
    Ok(factor)
}

pub(super) fn show_hopf<'a>(
    statement: &'a Statement,
    hopf: &'a Hopf,
    case: &Domain<'a>,
) -> Checked<()> {
    let (checker, parameter, value) =
        (case.checker, parameter_of(&hopf.varied), exactly(&hopf.value)?);
    require(hopf.is_supercritical.is_none(), "no theorem covers criticality over a range")?;
    let omega = hopf.omega.as_ref().map(exactly).transpose()?;
    let by_delay = || {
        let linear = standing(
            statement,
            &hopf.varied,
            case.clone().given(&parameter.into(), Signs::NONNEGATIVE),
        )?;
        let factor = delayed_by(&linear, parameter)?;
        let one = factor.one_delay()?;
        let known =
            one.crossing(&one.delay.with(parameter, value), omega, hopf.is_rightward)?.known;
        let signs = if one.delay.with(parameter, &0.into()).is_zero() {
            Signs::ANY
        } else {
            Signs::NONNEGATIVE
        };
        require(
            known.proves(&Goal::has_sign(value, signs))?,
            "the value claimed may be none, or negative",
        )
    };
    if checker.applies(by_delay)? {
        return Ok(());
    }
    checker.uses(Rule::Crossings);
    require(
        case.proves(&Goal::has_sign(value, Signs::POSITIVE))?,
        "the value claimed may not be positive",
    )?;
    let linear =
        standing(statement, &hopf.varied, case.clone().given(&parameter.into(), Signs::POSITIVE))?;
    let omega = omega.ok_or("no frequency is given")?;
    let at = |formula: &Expr| formula.with(IM, omega).with(parameter, value);
    let [re, im] = linear.at(&0.into(), &IM.into())?;
    let is_root = Goal::all([
        Goal::has_sign(omega, Signs::POSITIVE),
        sign(&at(&re), Signs::ZERO),
        sign(&at(&im), Signs::ZERO),
    ]);
    linear.domain.needs(
        &is_root,
        "At the value {} the characteristic function vanishes at iω, for the frequency {}.",
        &[value, omega],
    )?;
    let speed = at(&(re.derivative(IM) * im.derivative(parameter)
        - re.derivative(parameter) * im.derivative(IM)));
    let signs = hopf
        .is_rightward
        .map_or(Signs::NONZERO, |right| if right { Signs::POSITIVE } else { Signs::NEGATIVE });
    linear.domain.needs(
        &sign(&speed, signs),
        "The root is simple, and its real part moves with the sign of {}.",
        &[&speed],
    )
}

pub(super) fn show_switches<'a>(
    statement: &'a Statement,
    claim: &'a Switches,
    case: &Domain<'a>,
) -> Checked<()> {
    let Switches { varied, low, high, values, count, first, unstable_at_ends, .. } = claim;
    let (checker, parameter) = (case.checker, Expr::from(parameter_of(varied)));
    let between = |low: &Expr, high: Option<&Expr>| {
        let is_open = high.map(|high| Goal::has_sign(&(high - low), Signs::POSITIVE));
        require(
            case.proves(&Goal::all(is_open.into_iter().chain([Goal::has_value(low)])))?,
            "a range may be empty",
        )?;
        let above = case.clone().given(&(&parameter - low), Signs::POSITIVE);
        let inside = high
            .into_iter()
            .fold(above, |it, high| it.given(&(high - &parameter), Signs::POSITIVE));
        standing(statement, varied, inside.narrowed())
    };
    let named = values.iter().flatten().chain(first).map(exactly).collect::<Checked<Vec<_>>>()?;
    require(named.windows(2).all(|pair| pair[0] == pair[1]), "several switches are named")?;
    // Whether the claim follows if there are so many switches, and the ends are so.
    let follows = |switches: usize, ends: [Option<bool>; 2]| {
        count.is_none_or(|count| count.accepts(switches))
            && values.as_ref().is_none_or(|values| values.len() == switches)
            && (first.is_none() || switches > 0)
            && (0..2)
                .all(|end| unstable_at_ends[end].is_none() || unstable_at_ends[end] == ends[end])
    };
    let is = |linear: &Linear<'a>, is_unstable| {
        if is_unstable { linear.show_unstable() } else { linear.show_stable() }
    };
    let whole = between(low, high.as_ref())?;
    let unchanging = [false, true].into_iter().filter(|it| follows(0, [Some(*it); 2]));
    if checker.first(unchanging, |is_unstable| is(&whole, is_unstable))?.is_some()
        || checker.applies(|| by_crossings(claim, &whole, named.first().copied(), follows))?
    {
        return Ok(());
    }
    let value = named.first().ok_or("the switches are not found")?;
    let starts = [false, true].into_iter().filter(|it| follows(1, [Some(*it), Some(!it)]));
    let on_either_side = |starts_unstable: bool| {
        checker.says("First let the parameter be below {}.", &[value]);
        is(&between(low, Some(value))?, starts_unstable)?;
        checker.says("Now let it be above.", &[]);
        is(&between(value, high.as_ref())?, !starts_unstable)
    };
    require(checker.first(starts, on_either_side)?.is_some(), "the switches are not found")
}

fn by_crossings(
    claim: &Switches,
    whole: &Linear<'_>,
    value: Option<&Expr>,
    follows: impl Fn(usize, [Option<bool>; 2]) -> bool,
) -> Checked<()> {
    let (domain, checker, parameter) =
        (&whole.domain, whole.domain.checker, parameter_of(&claim.varied));
    let factor = delayed_by(whole, parameter)?;
    let (one, at_zero) = (factor.one_delay()?, &factor.undelayed()[0]);
    if follows(0, [None; 2])
        && checker.applies(|| {
            domain.needs(
                &sign(at_zero, Signs::NONZERO),
                "0 is no root, since {} is not zero.",
                &[at_zero],
            )?;
            one.has_no_zero()
        })?
    {
        return Ok(());
    }
    require(claim.high.is_none(), "the crossings may lie beyond the range")?;
    let is_counted = claim.count.is_some() || claim.values.is_some();
    if !is_counted && value.is_none() && claim.unstable_at_ends == [None, Some(true)] {
        let words = "F is negative somewhere, or the factor is at 0, so a root lies right of the axis for all long delays.";
        return domain.needs(
            &Goal::Any(vec![one.is_negative_somewhere(), sign(at_zero, Signs::NEGATIVE)]),
            words,
            &[],
        );
    }
    require(follows(1, [Some(false), Some(true)]), "the claim is not of a loss of stability")?;
    require(
        checker.tidied(&one.delay.with(parameter, &claim.low)).is_zero(),
        "the range does not start at no delay",
    )?;
    checker.uses(Rule::LinearisedStability);
    factor.starts_stable()?;
    match value {
        Some(value) => {
            let known = one.first_crossing(&one.delay.with(parameter, value))?;
            require(
                known.proves(&Goal::has_value(value))?,
                "the switch claimed may have no value",
            )?;
        }
        None => domain.needs(
            &one.is_negative_somewhere(),
            "F is negative somewhere, so it has a positive zero.",
            &[],
        )?,
    }
    if is_counted
        && claim
            .count
            .is_none_or(|count| claim.values.is_some() || count.accepts_from(1) != Some(true))
    {
        one.only_rises()?;
    }
    checker.says("So stability is lost at the first crossing, and long delays are unstable (the crossing theorem).", &[]);
    Ok(())
}
