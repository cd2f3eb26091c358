//! How the roots of `P(λ) + Q(λ) exp(-λτ)` move as `τ` grows from 0.
//!
//! **Theorem.** Let 0 be no root, and `F(ω) = |P(iω)|² - |Q(iω)|²`. Roots enter or leave the right
//! half-plane only at `±iω` with `F(ω) = 0`, and then `exp(iωτ) = -Q/P`. Call that angle `θ`, in
//! `[0, 2π)`. At a simple zero of `F` the roots are simple, and cross at `τ = (θ + 2πj)/ω`, to the right
//! if `F' > 0` and to the left if `F' < 0`. If `F` is negative anywhere, a root lies right of the axis
//! for all large `τ`: near such an `iω`, `exp(-λτ) = -P/Q` has a solution by Rouché's theorem.
//!
//! `F` is monic in `ω²`. If its coefficients below some power are not positive and those above are
//! not negative, `F' > 0` at each positive zero (Descartes).
//!
//! **Hypotheses checked.** The signs named. An angle is bounded by its quadrant, and by
//! `θ² ≥ 2 - 2 cos θ` and `θ ≥ sin θ`.
//!
//! **References.** Cooke and van den Driessche, "On zeroes of some transcendental equations",
//! *Funkcialaj Ekvacioj* 29 (1986), 77–90. Kuang, *Delay Differential Equations* (1993), ch. 3.

use lagproof_model::{Expr, Rational};

use super::factors::Factor;
use super::{expanded, polynomial, sign};
use crate::Rule;
use crate::checker::{Checked, require};
use crate::domain::Domain;
use crate::goal::Goal;
use crate::linear::{Complex, IM};
use crate::signs::Signs;

/// Its formulas are in the frequency `IM`.
pub(super) struct OneDelay<'a, 'f> {
    pub(super) domain: &'f Domain<'a>,
    pub(super) delay: &'f Expr,
    /// The coefficients of `F` in `ω²`, from the constant term up.
    coefficients: Vec<Expr>,
    pub(super) gap: Expr,
    /// At a zero of `F`: `|Q|²`, and that times `cos θ` and `sin θ`.
    pub(super) norm: Expr,
    pub(super) direction: [Expr; 2],
}

impl<'a> Factor<'a> {
    pub(super) fn one_delay(&self) -> Checked<OneDelay<'a, '_>> {
        let [(delay, lagged)] = &self.delayed[..] else {
            return Err("a factor has not one delay".into());
        };
        let checker = self.domain.checker;
        checker.uses(Rule::CrossingTheorem);
        let at = |all: &[Expr]| {
            let step = |sum: Complex, c: &Expr| {
                sum.times(&Complex([0.into(), IM.into()])).plus(&Complex::real(c.clone()))
            };
            all.iter().rev().fold(Complex::real(0.into()), step).0
        };
        let ([a, b], [c, d]) = (at(&self.plain), at(lagged));
        let norm = c.powi(2) + d.powi(2);
        let terms =
            expanded(&(a.powi(2) + b.powi(2) - &norm), &[IM]).ok_or("a polynomial is too large")?;
        let coefficient =
            |power: usize| terms.get(&vec![2 * power]).map_or(0.into(), |it| checker.tidied(it));
        let coefficients: Vec<Expr> = (0..self.plain.len()).map(coefficient).collect();
        let gap = polynomial(&coefficients, &Expr::from(IM).powi(2));
        checker.says("A root iω on the axis needs F(ω) = 0, where F(ω) is {}.", &[&gap]);
        let direction = [-(&a * &c + &b * &d), b * c - a * d];
        Ok(OneDelay { domain: &self.domain, delay, coefficients, gap, norm, direction })
    }
}

impl<'a> OneDelay<'a, '_> {
    /// Each point of the domain with each positive zero of `F`.
    fn at_zeros(&self) -> Domain<'a> {
        self.domain.clone().given(&IM.into(), Signs::POSITIVE).given(&self.gap, Signs::ZERO)
    }

    /// The coefficients are not positive below one power, and not negative above it.
    fn changes_sign_at(&self, power: usize) -> Goal {
        let side =
            |other: usize| if other < power { Signs::NONPOSITIVE } else { Signs::NONNEGATIVE };
        let others = self.coefficients.iter().enumerate().filter(|it| it.0 != power);
        Goal::all(others.map(|(other, c)| sign(c, side(other))))
    }

    pub(super) fn has_no_zero(&self) -> Checked<()> {
        let words = "F has no negative coefficient, so no root reaches the axis at any delay.";
        let goal = Goal::all(self.coefficients.iter().map(|c| sign(c, Signs::NONNEGATIVE)));
        if self.domain.checker.applies(|| self.domain.needs(&goal, words, &[]))? {
            return Ok(());
        }
        self.at_zeros().needs(
            &Goal::FALSE,
            "F has no positive zero, so no root reaches the axis at any delay.",
            &[],
        )
    }

    /// That `F' > 0` at each positive zero, of which there is then one at most.
    pub(super) fn only_rises(&self) -> Checked<()> {
        let words = "By Descartes' rule F has one positive zero at most, where it rises: roots cross only to the right.";
        let by_descartes = |power| self.domain.needs(&self.changes_sign_at(power), words, &[]);
        if self.domain.checker.first((0..self.degree()).rev(), by_descartes)?.is_some() {
            return Ok(());
        }
        let words = "F rises at each positive zero, so roots cross only to the right.";
        self.at_zeros().needs(&sign(&self.gap.derivative(IM), Signs::POSITIVE), words, &[])
    }

    pub(super) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// That `F` is negative somewhere: near 0, or at the vertex of a parabola.
    pub(super) fn is_negative_somewhere(&self) -> Goal {
        let lowest =
            self.coefficients.iter().find(|c| !c.is_zero()).map(|c| sign(c, Signs::NEGATIVE));
        let vertex = match &self.coefficients[..] {
            [c, b, _] => Some(Goal::all([
                sign(b, Signs::NEGATIVE),
                sign(&(b.powi(2) - Expr::from(4) * c), Signs::POSITIVE),
            ])),
            _ => None,
        };
        Goal::Any(lowest.into_iter().chain(vertex).collect())
    }

    /// That no root is on the axis at this delay or a shorter one, other than at 0. From an unstable
    /// start, roots might cross to the left before any do to the right.
    pub(super) fn has_not_crossed(&self, starts_stable: bool) -> Checked<()> {
        let checker = self.domain.checker;
        if checker.applies(|| self.has_no_zero())? {
            return Ok(());
        }
        if self.is_beside_threshold(Signs::NEGATIVE)? {
            return if starts_stable { Ok(()) } else { self.only_rises() };
        }
        let ([cosine, sine], turned) = (&self.direction, Expr::from(IM) * self.delay);
        let [below, above] = [Signs::NEGATIVE, Signs::POSITIVE];
        let before = |quarters| sign(&(&turned - quarter_turns(quarters)), below);
        let bounds = [
            (
                Goal::all([sign(cosine, Signs::NONPOSITIVE), before(1)]),
                "At each zero of F the crossing angle is at least π/2, and {} is less.",
            ),
            (
                sign(&(sine - &turned * &self.norm), above),
                "At each zero of F the sine of the crossing angle exceeds {}.",
            ),
            (
                sign(
                    &((Expr::from(2) - turned.powi(2)) * &self.norm - Expr::from(2) * cosine),
                    above,
                ),
                "At each zero of F the chord of the crossing angle exceeds {}.",
            ),
        ];
        // Where Q is zero too, the angle means nothing.
        let zeros = self.at_zeros();
        let by = |(goal, words)| {
            zeros.needs(&Goal::all([goal, sign(&self.norm, above)]), words, &[&turned])
        };
        require(checker.first(bounds, by)?.is_some(), "a root may have crossed the axis")?;
        checker.says("So no root reaches the axis up to this delay.", &[]);
        Ok(())
    }

    /// That a pair of roots has crossed at a shorter delay, given that `F` only rises.
    pub(super) fn has_crossed(&self) -> Checked<()> {
        if self.is_beside_threshold(Signs::POSITIVE)? {
            return Ok(());
        }
        self.domain.needs(
            &self.is_negative_somewhere(),
            "F is negative somewhere, so it has that zero.",
            &[],
        )?;
        let ([cosine, sine], turned) = (&self.direction, Expr::from(IM) * self.delay);
        let (right, upper) = (sign(cosine, Signs::NONNEGATIVE), sign(sine, Signs::NONNEGATIVE));
        let quadrants = [(1, vec![right, upper.clone()]), (2, vec![upper]), (4, Vec::new())];
        let by = |(quarters, within): (i32, Vec<Goal>)| {
            let end = quarter_turns(quarters);
            let goal =
                Goal::all(within.into_iter().chain([sign(&(&turned - &end), Signs::POSITIVE)]));
            self.at_zeros().needs(
                &goal,
                "There the crossing angle is at most {}, and {} is more.",
                &[&end, &turned],
            )
        };
        require(
            self.domain.checker.first(quadrants, by)?.is_some(),
            "no root is shown to have crossed",
        )
    }

    /// Whether the delay is on this side of the first crossing, which a premise must name.
    fn is_beside_threshold(&self, side: Signs) -> Checked<bool> {
        let (checker, mut thresholds) = (self.domain.checker, Vec::new());
        for (premise, var) in self
            .domain
            .premises
            .iter()
            .flat_map(|p| self.delay.variables().into_iter().map(move |var| (&p.0, var)))
        {
            let (slope, rest) = (premise.derivative(var), premise.with(var, &0.into()));
            if !slope.is_zero()
                && !slope.uses(|used| used == var)
                && super::angles::has_angle(&rest)
            {
                thresholds.push(self.delay.with(var, &-(rest / slope)));
            }
        }
        let by = |threshold: Expr| {
            let threshold = Some(checker.tidied(&threshold))
                .filter(|it| it.variables() != threshold.variables())
                .unwrap_or(threshold);
            let known = self.first_crossing(&threshold)?;
            let words = if side == Signs::NEGATIVE {
                "The delay is below that."
            } else {
                "The delay is above that."
            };
            known.needs(&Goal::has_sign(&(self.delay - threshold), side), words, &[])
        };
        Ok(checker.first(thresholds, by)?.is_some())
    }

    /// That no roots cross to the right at a shorter delay than this, and none touch the axis. Gives
    /// the domain, with what has been learnt of the formula.
    pub(super) fn first_crossing(&self, delay: &Expr) -> Checked<Domain<'a>> {
        let crossing = self.crossing(delay, None, Some(true))?;
        require(crossing.is_first, "the angle of the crossing may exceed a full turn")?;
        // The other zero of a parabola is one where it falls.
        if self.degree() > 2 {
            self.only_rises()?;
        }
        Ok(crossing.known)
    }
}

pub(super) fn quarter_turns(count: i32) -> Expr {
    Expr::from(Rational::from(count) / Rational::from(2)) * Expr::pi()
}
