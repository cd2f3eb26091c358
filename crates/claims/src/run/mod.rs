//! Checks all the claims of many fixtures, in parallel, with results in the order of the input.
//!
//! ```
//! use lagproof_claims::run::{Collection, Run};
//!
//! let yaml = "
//! format: 1
//! paper: {title: Logistic growth}
//! models:
//!   logistic:
//!     equations: {x': x*(1 - x(t - 1)/3)}
//! claims:
//!   - id: capacity
//!     equilibrium: {x: 3}
//! ";
//! let outcome = Run::new(&Collection::built_in(&[("logistic", yaml)])).execute(|_| ());
//! assert_eq!(outcome.results.claims[0].evidence.verdict.name(), "proved");
//! ```

mod claim;
mod collection;
mod replay;
mod selection;

use rayon::prelude::*;

pub use claim::check_claim;
pub use collection::Collection;
pub use selection::Selection;

use crate::Options;
use crate::fixture::{Claim, Fixture, InputError, Rejected};
use crate::results::{ClaimResult, ErrorRecord, PaperResult, Results};

/// What to check, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run<'a> {
    collection: &'a Collection,
    /// What each check is given.
    pub options: Options,
    /// Which claims are checked.
    pub selection: Selection,
}

/// What a run found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdicts, and a record of each error.
    pub results: Results,
    /// The input that could not be used, in the form that shows its line.
    pub errors: Vec<InputError>,
}

/// One entry of a fixture's claims.
struct Task<'a> {
    fixture: &'a Fixture,
    position: usize,
    entry: &'a Result<Claim, Rejected>,
}

impl<'a> Run<'a> {
    /// Every claim of `collection`, with the default options.
    pub fn new(collection: &'a Collection) -> Self {
        Self { collection, options: Options::default(), selection: Selection::default() }
    }

    /// How many times [`execute`](Self::execute) will report progress.
    pub fn steps(&self) -> usize {
        self.tasks().len()
    }

    /// Does the work on rayon's threads, and calls `progress` with the name of each part done.
    pub fn execute(&self, progress: impl Fn(&str) + Sync) -> Outcome {
        let tasks = self.tasks();
        let check = |task: &Task<'_>| {
            let result = self.check(task);
            progress(&task.name().unwrap_or_default());
            result
        };
        // Claims differ in cost by a factor of thousands, so they are handed out one by one.
        let checked: Vec<_> = tasks.par_iter().with_max_len(1).map(check).collect();

        let results = Results::new(self.options.seed, self.options.samples);
        let mut outcome = Outcome { results, errors: Vec::new() };
        self.collection.errors.iter().for_each(|error| outcome.reject(error.clone(), None));
        for (task, result) in tasks.iter().zip(checked) {
            match result {
                Ok(claim) => outcome.results.claims.push(claim),
                Err(error) => outcome.reject(error, task.name()),
            }
        }
        if let Some(error) = self.selection.fault(self.collection) {
            outcome.reject(error, None);
        }
        outcome.results.papers = self.papers();
        outcome.results.sort();
        outcome
    }

    fn check(&self, task: &Task<'_>) -> Result<ClaimResult, InputError> {
        check_claim(task.fixture, task.position, task.entry, &self.options)
    }

    fn tasks(&self) -> Vec<Task<'a>> {
        let tasks = self.collection.fixtures.iter().flat_map(|fixture| {
            let entries = fixture.claims.iter().enumerate();
            entries.map(move |(position, entry)| Task { fixture, position, entry })
        });
        tasks.filter(|task| self.selection.admits(task.name().as_deref())).collect()
    }

    /// The fixtures that the selection leaves something of.
    fn papers(&self) -> Vec<PaperResult> {
        let fixtures = self.collection.fixtures.iter().enumerate();
        let chosen = fixtures.filter(|(_, fixture)| self.selection.touches(fixture));
        chosen.map(|(position, fixture)| PaperResult::new(fixture, position)).collect()
    }
}

impl Task<'_> {
    fn name(&self) -> Option<String> {
        claim::name(self.fixture, self.entry)
    }
}

impl Outcome {
    /// A mistake in a model is met by each of its claims, and shown once.
    fn reject(&mut self, error: InputError, claim: Option<String>) {
        self.results.errors.push(ErrorRecord::new(&error, claim));
        if !self.errors.contains(&error) {
            self.errors.push(error);
        }
    }
}
