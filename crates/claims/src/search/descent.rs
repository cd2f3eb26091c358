//! Descent on a margin by random pattern search, which needs no derivative and survives jumps.

use super::{Point, Scored, Search};
use crate::range::Trial;

const PROPOSALS: usize = 8;
const FIRST_STEP: f64 = 0.15;
/// Nearer than this to the edge of a sharp claim, cases only become undecidable.
const LAST_STEP: f64 = 1e-6;

/// How many descents are made, and how long each may be.
struct Length {
    starts: usize,
    rounds: usize,
}

const FORMULAS: Length = Length { starts: 4, rounds: 40 };
const SIMULATIONS: Length = Length { starts: 2, rounds: 6 };
const HYPOTHESES: Length = Length { starts: 12, rounds: 120 };

impl Search<'_> {
    /// Looks harder where the claim came nearest to failing.
    pub(super) fn descend(&mut self) {
        let simulates = self.instance.assertion.simulates();
        let length = if simulates { SIMULATIONS } else { FORMULAS };
        let margin = |trial: &Trial| match trial {
            Trial::Judged(finding) => finding.truth.and(finding.margin),
            Trial::Outside(_) | Trial::Unplaced(_) => None,
        };
        for start in self.weakest.clone().into_iter().take(length.starts) {
            let end = self.minimise(start, length.rounds, margin);
            if let Some(values) = self.prober.values(&end.point).filter(|_| !simulates) {
                self.try_round_numbers_near(&values);
            }
        }
    }

    /// Climbs the margin of the hypotheses from the points that came nearest to meeting them.
    pub(super) fn climb_into_hypotheses(&mut self) {
        let shortfall = |trial: &Trial| match trial {
            Trial::Judged(_) => Some(f64::NEG_INFINITY),
            Trial::Outside(finding) | Trial::Unplaced(finding) => {
                finding.margin.map(|margin| -margin)
            }
        };
        for start in self.nearest.clone().into_iter().take(HYPOTHESES.starts) {
            self.minimise(start, HYPOTHESES.rounds, shortfall);
        }
    }

    fn minimise(
        &mut self,
        mut best: Scored,
        rounds: usize,
        score: impl Fn(&Trial) -> Option<f64>,
    ) -> Scored {
        let mut length = FIRST_STEP;
        // A fading sum of the steps that helped, which comes to point along a valley.
        let mut drift = vec![0.0; best.point.place.len()];
        for _ in 0..rounds {
            if self.is_over() || length < LAST_STEP || best.margin == f64::NEG_INFINITY {
                break;
            }
            let mut points = self.proposals(&best.point, length, &drift);
            points.retain(|point| *point != best.point);
            let scores: Vec<Option<f64>> = self.try_points(&points).iter().map(&score).collect();
            let scored = points
                .into_iter()
                .zip(scores)
                .filter_map(|(point, margin)| Some(Scored { point, margin: margin? }));
            match scored
                .min_by(|a, b| a.margin.total_cmp(&b.margin))
                .filter(|new| new.margin < best.margin)
            {
                Some(new) => {
                    let step = best.point.step_to(&new.point);
                    drift
                        .iter_mut()
                        .zip(step)
                        .for_each(|(drift, step)| *drift = 0.7 * *drift + step);
                    length = (length * 1.3).min(0.5);
                    best = new;
                }
                None => {
                    drift.iter_mut().for_each(|drift| *drift *= 0.5);
                    length *= 0.35;
                }
            }
        }
        best
    }

    /// The drift, and then steps in pairs of opposites: along one axis, and in any direction.
    fn proposals(&mut self, from: &Point, length: f64, drift: &[f64]) -> Vec<Point> {
        let mut points = vec![from.moved(drift)];
        for pair in 0..PROPOSALS / 2 {
            let (alone, size) = (
                self.random.below(drift.len()),
                length * 2_f64.powf(1.0 - 3.0 * self.random.unit()),
            );
            let part = |axis| match pair % 2 {
                0 => {
                    if axis == alone {
                        size
                    } else {
                        0.0
                    }
                }
                _ => size * self.random.signed(),
            };
            let step: Vec<f64> = (0..drift.len()).map(part).collect();
            let back: Vec<f64> = step.iter().map(|part| -part).collect();
            points.extend([from.moved(&step), from.moved(&back)]);
        }
        points
    }
}
