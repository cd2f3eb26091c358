//! `positive_equilibria`: the model has so many.

use lagproof_analysis::equilibria::Region;
use lagproof_kernel::Assertion as Stated;
use lagproof_model::Comparison;

use super::{Kind, Read};
use crate::fixture::Node;
use crate::judge::{Assertion, Case, Count, Finding, Measured, Reader};

pub(super) const KIND: Kind = Kind {
    key: "positive_equilibria",
    schema: || Count::schema("The model has so many positive equilibria."),
    read,
};

const METHOD: &str = "exact elimination, then interval branch and prune with Krawczyk's test";
/// The most equilibria whose states are listed in the evidence.
const MOST_SHOWN: usize = 6;

struct PositiveEquilibria(Count);

fn read(node: &Node, _: &mut Reader<'_>) -> Read {
    Ok(Box::new(PositiveEquilibria(Count::read(node)?)))
}

impl Assertion for PositiveEquilibria {
    fn stated(&self) -> Option<Stated> {
        Some(Stated::Equilibria(self.0.0, Some(Comparison::Greater)))
    }

    fn judge(&self, case: &Case<'_>) -> Finding {
        let census = match case.stage.equilibria() {
            Ok(equilibria) => equilibria.find(case.free, Region::Positive),
            Err(error) => return Finding::undecided(error.to_string()),
        };
        let (claimed, count) = (self.0, census.found.len());
        let truth = if census.complete {
            Some(claimed.accepts(count))
        } else {
            claimed.accepts_from(count)
        };
        let name =
            if census.complete { "positive equilibria" } else { "positive equilibria, at least" };
        let finding = match truth {
            Some(true) => Finding::holds(METHOD),
            Some(false) if census.complete => Finding::fails(
                METHOD,
                format!("the number of positive equilibria is {count}, not {claimed}"),
            ),
            Some(false) => {
                Finding::fails(METHOD, format!("there are {count} or more positive equilibria"))
            }
            None => {
                return Finding::undecided(format!(
                    "{count} positive equilibria are proved, but more could not be ruled out: some may \
                     be multiple, lie on a curve or touch the boundary"
                ));
            }
        };
        let mut finding = finding.showing([claimed.beside(name, count, true)]);
        let shown = census.found.iter().take(if case.is_full() { MOST_SHOWN } else { 0 });
        for (number, equilibrium) in shown.enumerate() {
            let label = if count > 1 { format!(" ({})", number + 1) } else { String::new() };
            for (state, name) in case.stage.system().states().iter().enumerate() {
                finding
                    .values
                    .push(Measured::state(equilibrium, state).named(format!("{name}{label}")));
            }
        }
        finding
    }
}
