//! `unstable_roots`: so many characteristic roots have positive real part.

use lagproof_analysis::spectrum::Characteristic;
use lagproof_model::Interval;

use super::{Kind, Read};
use crate::fixture::Node;
use crate::judge::{Assertion, Case, Count, Finding, Reader, Sweep};
use crate::linear::{COUNTING, Linear, damping, rightmost_shown};

pub(super) const KIND: Kind = Kind {
    key: "unstable_roots",
    schema: || Count::schema("So many characteristic roots have positive real part."),
    read,
};

/// With more unstable roots than this, finding them for a margin would slow a search.
const MOST_FOUND: usize = 8;

struct UnstableRoots {
    linear: Linear,
    claimed: Count,
}

fn read(node: &Node, reader: &mut Reader<'_>) -> Read {
    Ok(Box::new(UnstableRoots { claimed: Count::read(node)?, linear: Linear::new(reader) }))
}

/// How near the count is to changing.
fn nearest_to_axis(characteristic: &Characteristic, count: usize) -> Option<f64> {
    let roots = (count <= MOST_FOUND).then(|| characteristic.leading_roots(count + 1))?.ok()?;
    roots.iter().map(|root| damping(root, characteristic).abs()).reduce(f64::min)
}

impl Assertion for UnstableRoots {
    fn judge(&self, case: &Case<'_>) -> Finding {
        let counted = self.linear.characteristic(case).and_then(|c| Ok((c.unstable_count()?, c)));
        let (count, characteristic) = match counted {
            Ok(counted) => counted,
            Err(error) => return Finding::undecided(error.to_string()),
        };
        let claimed = self.claimed;
        let (finding, sign) = if claimed.accepts(count) {
            (Finding::holds(COUNTING), 1.0)
        } else {
            let reason =
                format!("the number of roots with positive real part is {count}, not {claimed}");
            (Finding::fails(COUNTING, reason), -1.0)
        };
        let finding =
            finding.rigorous(true).showing([claimed.beside("unstable roots", count, true)]);
        if case.is_full() {
            finding.showing(rightmost_shown(&characteristic))
        } else {
            finding.margin(sign * nearest_to_axis(&characteristic, count).unwrap_or(f64::NAN))
        }
    }

    fn sweeps(&self, variable: usize) -> bool {
        self.linear.sweeps(variable)
    }

    fn along(&self, case: &Case<'_>, variable: usize, range: Interval) -> Option<Sweep> {
        self.linear.along(case, variable, range, self.claimed, false)
    }
}
