//! Finds the roots that a count has promised, by Newton's method and subdivision.

use std::f64::consts::TAU;

use lagproof_model::Interval;
use num_complex::Complex64;

use super::contour::{Cell, HalfPlane};
use super::probe::Probe;
use super::{EnclosedRoot, Root, SpectrumError};

/// Where a cell is cut; off centre, since models with round numbers have round roots.
const CUTS: [f64; 3] = [0.4871, 0.6113, 0.3307];
const NEWTON_STEPS: usize = 24;
const MAX_ROOTS: usize = 20_000;

impl Cell {
    fn holds(self, point: Complex64) -> bool {
        (self.left..self.right).contains(&point.re) && (self.bottom..self.top).contains(&point.im)
    }

    /// What a root above the real axis adds to the cell's count, for each of its multiplicity.
    fn weight(self, root: &Root) -> usize {
        if self.bottom == 0.0 { root.count() } else { root.multiplicity }
    }

    fn centre(self) -> Complex64 {
        Complex64::new(self.left.midpoint(self.right), self.bottom.midpoint(self.top))
    }

    fn size(self) -> f64 {
        (self.right - self.left).max(self.top - self.bottom)
    }

    /// Cuts across the longer side. The second part keeps the bottom edge.
    fn cut(self, share: f64) -> [Self; 2] {
        if self.right - self.left > self.top - self.bottom {
            let cut = self.left + share * (self.right - self.left);
            [Self { left: cut, ..self }, Self { right: cut, ..self }]
        } else {
            let cut = self.bottom + share * (self.top - self.bottom);
            [Self { bottom: cut, ..self }, Self { top: cut, ..self }]
        }
    }
}

impl Probe<'_> {
    /// Every root of the half plane that is not below the real axis.
    pub(super) fn roots_in(&mut self, half: &HalfPlane) -> Result<Vec<Root>, SpectrumError> {
        if half.count > MAX_ROOTS {
            return Err(SpectrumError::OutOfBudget);
        }
        let mut roots = Vec::new();
        let tally = |roots: &[Root], cell: Cell| -> usize {
            roots.iter().filter(|root| cell.holds(root.value)).map(|root| cell.weight(root)).sum()
        };
        for narrow in half.narrows.iter().take(4 * half.count + 4) {
            if tally(&roots, half.cell) < half.count {
                self.add_root_from(narrow.point, half.cell, &mut roots)?;
            }
        }
        let mut pending = vec![(half.cell, half.count)];
        while let Some((cell, count)) = pending.pop() {
            let missing = count.saturating_sub(tally(&roots, cell));
            if (1..=2).contains(&missing) {
                let is_real = cell.bottom == 0.0 && missing == 1;
                let seed = if is_real { cell.centre().re.into() } else { cell.centre() };
                self.add_root_from(seed, cell, &mut roots)?;
            }
            if tally(&roots, cell) == count {
                continue;
            }
            match self.divide(cell, count)? {
                Some(parts) => pending.extend(parts),
                None => {
                    roots.retain(|root| !cell.holds(root.value));
                    roots.extend(self.cluster(cell, count)?);
                }
            }
        }
        Ok(roots)
    }

    /// The two parts of a cell with their counts; `None` if rounding hides any cut.
    fn divide(
        &mut self,
        cell: Cell,
        count: usize,
    ) -> Result<Option<[(Cell, usize); 2]>, SpectrumError> {
        if cell.size() < 1e-14 * cell.centre().norm() + 1e-40 {
            return Ok(None);
        }
        for [first, second] in CUTS.map(|share| cell.cut(share)) {
            match self.count_in(first) {
                Ok(inside) => {
                    let mirrored = if first.bottom > 0.0 && cell.bottom == 0.0 { 2 } else { 1 };
                    let rest = count.checked_sub(mirrored * inside);
                    return Ok(rest.map(|rest| [(first, inside), (second, rest)]));
                }
                Err(SpectrumError::RootOnContour { .. }) => {}
                Err(other) => return Err(other),
            }
        }
        Ok(None)
    }

    fn add_root_from(
        &mut self,
        seed: Complex64,
        cell: Cell,
        roots: &mut Vec<Root>,
    ) -> Result<(), SpectrumError> {
        if let Some(root) = self.simple_root(seed, 2.0 * cell.size())?
            && cell.holds(root.value)
            && roots.iter().all(|known| !known.coincides(&root))
        {
            roots.push(root);
        }
        Ok(())
    }

    /// Newton's method, given up if it strays further than `range` or meets a multiple root.
    pub(super) fn simple_root(
        &mut self,
        seed: Complex64,
        range: f64,
    ) -> Result<Option<Root>, SpectrumError> {
        let mut point = seed;
        for _ in 0..NEWTON_STEPS {
            let correction = self.correction(point)?;
            point -= correction.step;
            if !point.is_finite() || (point - seed).l1_norm() > range {
                break;
            }
            let error = correction.noise + 2.0 * f64::EPSILON * point.l1_norm();
            if correction.step.l1_norm() <= error {
                // From nearby, one step comes right back only to a simple root.
                let offset = 1e3 * error;
                let back = self.correction(point + offset)?.step;
                let im = if point.im.abs() <= 8.0 * error { 0.0 } else { point.im.abs() };
                let root = Root { value: Complex64::new(point.re, im), multiplicity: 1, error };
                return Ok(((back - offset).l1_norm() < 0.1 * offset).then_some(root));
            }
        }
        Ok(None)
    }

    /// Roots that rounding cannot tell apart, as one. Their mean is well conditioned: it is a
    /// contour integral, here by the trapezoidal rule on a circle well clear of them.
    fn cluster(&mut self, cell: Cell, count: usize) -> Result<Option<Root>, SpectrumError> {
        const NODES: u8 = 16;
        if count == 0 {
            return Ok(None);
        }
        let is_real = cell.bottom == 0.0;
        let mut value = if is_real { cell.centre().re.into() } else { cell.centre() };
        for radius in [1e4, 300.0, 10.0].map(|ratio| ratio * cell.size()) {
            let (mut number, mut moment) = (Complex64::ZERO, Complex64::ZERO);
            for node in 0..NODES {
                let arm = Complex64::from_polar(radius, TAU * f64::from(node) / f64::from(NODES));
                let share = arm / self.correction(value + arm)?.step / f64::from(NODES);
                (number, moment) = (number + share, moment + share * arm);
            }
            let shift = moment / count as f64;
            if (number - count as f64).norm() < 1e-6 && shift.norm() < cell.size() {
                value += if is_real { shift.re.into() } else { shift };
                break;
            }
        }
        Ok(Some(Root { value, multiplicity: count, error: 1.5 * cell.size() }))
    }

    /// The smallest square about a root on whose sides the argument principle confirms it.
    pub(super) fn enclose(&mut self, root: &Root) -> Result<EnclosedRoot, SpectrumError> {
        let Complex64 { re, im } = root.value;
        for reach in [0.5, 1.0, 4.0, 16.0, 100.0, 1e3, 1e5].map(|ratio| ratio * root.error) {
            let bottom = if im == 0.0 { 0.0 } else { im - reach };
            let cell = Cell { left: re - reach, right: re + reach, bottom, top: im + reach };
            if (im == 0.0 || bottom > 0.0) && self.count_in(cell) == Ok(root.multiplicity) {
                // A lone root in a cell that is its own mirror image is real.
                let im = match (im == 0.0, root.multiplicity) {
                    (true, 1) => Interval::ZERO,
                    _ => Interval::new(bottom, cell.top),
                };
                let re = Interval::new(cell.left, cell.right);
                return Ok(EnclosedRoot { re, im, multiplicity: root.multiplicity });
            }
        }
        Err(SpectrumError::RootOnContour { re, im })
    }
}
