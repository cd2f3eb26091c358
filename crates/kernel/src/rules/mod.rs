//! The rules. Each file states its theorem, the hypotheses that it checks, and a reference.
//! This one takes a statement's quantifiers apart, and hands each case to its assertion's rule.

mod argument_principle;
mod branch;
pub(crate) mod characteristic;
mod crossings;
mod delay_families;
pub(crate) mod elimination;
mod equilibria;
mod hopf;
pub(crate) mod krawczyk;
pub(crate) mod linearisation;
mod nearest;
pub(crate) mod saturation;
mod sign_rules;
mod solutions;
mod stability;
pub(crate) mod subdivision;
mod switches;
mod zeros;

use lagproof_model::Expr;

use crate::checker::{Checked, Checker, require};
use crate::domain::{Domain, variables};
use crate::goal::Goal;
use crate::linear::Linear;
use crate::signs::Signs;
use crate::{Assertion, Selection, Statement};
use elimination::Part;
use equilibria::{Rest, is_state};

/// A theorem that a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rule {
    /// Fractions and outward-rounded intervals enclose a formula's values.
    Arithmetic,
    /// A formula whose numerator reduces to zero is zero.
    Algebra,
    /// The sign of a sum or product follows from those of its parts, and from the hypotheses.
    Signs,
    /// What holds on each box of a cover holds on the whole.
    Subdivision,
    /// Equations are split and solved exactly.
    Elimination,
    /// A box that Krawczyk's operator maps into itself holds exactly one zero.
    Krawczyk,
    /// The linear system and its determinant are derived from the equations.
    Linearisation,
    /// The roots in a half-plane are counted by a winding number.
    ArgumentPrinciple,
    /// The roots decide local stability.
    LinearisedStability,
    /// The count of unstable roots changes only where roots cross the imaginary axis.
    Crossings,
    /// The crossings of a delay recur evenly, each family in one direction.
    DelayFamilies,
}

impl Rule {
    /// Its name in reports and certificates.
    pub fn name(self) -> &'static str {
        match self {
            Self::Arithmetic => "exact and interval arithmetic",
            Self::Algebra => "exact algebra",
            Self::Signs => "rules of signs",
            Self::Subdivision => "subdivision",
            Self::Elimination => "elimination",
            Self::Krawczyk => "Krawczyk's test",
            Self::Linearisation => "linearisation",
            Self::ArgumentPrinciple => "the argument principle",
            Self::LinearisedStability => "linearised stability",
            Self::Crossings => "continuity of roots",
            Self::DelayFamilies => "crossing frequencies",
        }
    }
}

pub(crate) fn decide<'a>(statement: &'a Statement, checker: &'a Checker<'a>) -> Checked<bool> {
    checker.uses(Rule::Arithmetic);
    let everywhere = Domain::new(checker);
    match (statement.system.free().len(), &statement.assertion) {
        (0, _) => at_fixed_values(statement, &everywhere),
        (1, Assertion::Stable | Assertion::Unstable | Assertion::UnstableRoots(_)) => {
            switches::along_the_variable(statement, &everywhere)
        }
        _ => over_a_range(statement, everywhere).map(|()| true),
    }
}

/// One equilibrium at which the assertion fails refutes; otherwise each must be seen.
fn at_fixed_values<'a>(statement: &'a Statement, domain: &Domain<'a>) -> Checked<bool> {
    let Statement { system, selection, hypotheses, .. } = statement;
    let (cases, mut is_whole) = match selection {
        Selection::None => (vec![domain.clone()], true),
        _ => {
            let census = Rest::new(system)?.meant(selection, domain)?;
            (census.found.into_iter().map(|found| found.domain).collect(), census.is_complete)
        }
    };
    let mut is_about_something = false;
    for case in &cases {
        if !case.shows(&Goal::is(true, hypotheses))? {
            is_whole &= case.shows(&Goal::unmet(hypotheses))?;
            continue;
        }
        let truth = match cases.len() {
            1 => Some(assertion_at(statement, case)?),
            _ => domain.checker.offer(|| assertion_at(statement, case))?,
        };
        if truth == Some(false) {
            return Ok(false);
        }
        (is_about_something, is_whole) = (true, is_whole && truth.is_some());
    }
    require(is_whole, "the equilibria meant are not all known, or not all decided")?;
    require(is_about_something, "no case meets the hypotheses")?;
    Ok(true)
}

/// The states of the equilibrium are further variables, bound by its equations.
fn over_a_range<'a>(statement: &'a Statement, mut domain: Domain<'a>) -> Checked<()> {
    let Statement { system, selection, hypotheses, .. } = statement;
    domain.is_range = true;
    let mut domain = domain.assuming(hypotheses).narrowed();
    if !matches!(selection, Selection::None) {
        domain = Rest::new(system)?.assumed(selection, domain)?;
    }
    let holds_on = |domain: &Domain<'a>| {
        require(assertion_at(statement, domain)?, "the assertion is not shown on all of the range")
    };
    let equations = domain.premises.iter().filter(|premise| premise.1 == Signs::ZERO);
    let equations: Vec<Expr> = equations.map(|premise| premise.0.clone()).collect();
    if equations.is_empty() {
        return holds_on(&domain);
    }
    if domain.checker.offer(|| holds_on(&domain))?.is_some() {
        return Ok(());
    }
    // An equation between parameters is solved for one of them.
    let between: Vec<Expr> = equations.iter().filter(|e| !e.uses(is_state)).cloned().collect();
    let mut unknowns = variables(&equations);
    unknowns.retain(|var| is_state(*var) || between.iter().any(|e| e.uses(|used| used == *var)));
    for part in domain.eliminate(Part::new(unknowns, equations))? {
        let piece = part.within(domain.clone()).narrowed();
        if !piece.is_empty() {
            holds_on(&piece)?;
        }
    }
    Ok(())
}

/// The truth of the assertion at every point of a case.
fn assertion_at<'a>(statement: &'a Statement, case: &Domain<'a>) -> Checked<bool> {
    let Statement { system, selection, hypotheses, assertion } = statement;
    let has_equilibrium = !matches!(selection, Selection::None);
    let linear = || {
        require(has_equilibrium, "the statement means no equilibrium")?;
        Linear::new(system, case, None)
    };
    let assumed: Vec<Expr> = hypotheses.relations().iter().map(|it| it.difference()).collect();
    match assertion {
        Assertion::Holds(condition) => case.truth(condition),
        Assertion::Equilibrium(states) => Rest::new(system)?.has_equilibrium(states, case),
        Assertion::Linearisation(rows, within) => linear()?.has_rows(rows, within.as_ref()),
        Assertion::Characteristic(printed) => linear()?.has_characteristic(printed),
        _ if case.is_range => Err("no rule covers this assertion over a range".into()),
        Assertion::Equilibria(count, among) => {
            Rest::new(system)?.has_count(*count, among.map_or(Signs::ANY, Signs::accepted_by), case)
        }
        Assertion::Stable => linear()?.is_stable(),
        Assertion::Unstable => linear()?.is_unstable(),
        Assertion::UnstableRoots(count) => Ok(count.accepts(linear()?.unstable_roots()?)),
        Assertion::RightmostRoot(parts) => linear()?.has_rightmost(parts),
        Assertion::Hopf(hopf) => hopf::decide(hopf, has_equilibrium, &assumed, case),
        Assertion::Switches(switches) => {
            switches::decide(switches, has_equilibrium, &assumed, case)
        }
    }
}
