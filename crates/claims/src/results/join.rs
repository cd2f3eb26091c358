//! Joins the results of shards into those of the whole run.

use super::{ClaimResult, PaperResult, Results};

/// Why two sets of results do not belong in one report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum JoinError {
    /// They were computed in different ways, and one statement of provenance would be false.
    #[error("its {setting} is {found}, but that of the results before it is {expected}")]
    OtherSetting {
        /// The version, seed or number of samples.
        setting: &'static str,
        /// Its value in the earlier results.
        expected: String,
        /// Its value in the later ones.
        found: String,
    },
    /// One paper's fixture changed between them.
    #[error("it comes from another version of the fixture `{paper}` than the results before it")]
    OtherFixture {
        /// The paper's id.
        paper: String,
    },
    /// They hold the same claim with different outcomes.
    #[error("its result for `{claim}` differs from that in the results before it")]
    OtherOutcome {
        /// The claim, as `paper/id`.
        claim: String,
    },
}

impl Results {
    /// Adds the claims, figures and errors of `other`, each once and in its fixture's order.
    ///
    /// Joining the shards of a run, in any order, gives the results of the whole run.
    pub fn join(mut self, other: Self) -> Result<Self, JoinError> {
        let samples =
            |results: &Self| results.samples.map_or("the default".into(), |n| n.to_string());
        same("version", &self.version, &other.version)?;
        same("seed", &self.seed.to_string(), &other.seed.to_string())?;
        same("number of samples", &samples(&self), &samples(&other))?;
        other.papers.into_iter().try_for_each(|paper| self.add_paper(paper))?;
        other.claims.into_iter().try_for_each(|claim| self.add_claim(claim))?;
        self.errors.extend(other.errors);
        self.sort();
        Ok(self)
    }

    /// Puts everything in the one order that does not depend on how the work was split.
    pub(crate) fn sort(&mut self) {
        self.papers.sort_by_key(|paper| (paper.position, paper.id.clone()));
        for paper in &mut self.papers {
            paper.figures.sort_by_key(|figure| figure.position);
            paper.figures.dedup_by_key(|figure| figure.position);
        }
        let rank = |id: &str| self.papers.iter().position(|paper| paper.id == id);
        self.claims.sort_by_cached_key(|claim| (rank(&claim.paper), claim.position));
        self.errors.sort();
        self.errors.dedup();
    }

    fn add_paper(&mut self, paper: PaperResult) -> Result<(), JoinError> {
        match self.papers.iter_mut().find(|known| known.id == paper.id) {
            Some(known) if known.hash == paper.hash => known.figures.extend(paper.figures),
            Some(_) => return Err(JoinError::OtherFixture { paper: paper.id }),
            None => self.papers.push(paper),
        }
        Ok(())
    }

    fn add_claim(&mut self, claim: ClaimResult) -> Result<(), JoinError> {
        let mut claims = self.claims.iter_mut();
        match claims.find(|known| known.paper == claim.paper && known.id == claim.id) {
            Some(known) if known.evidence != claim.evidence => {
                return Err(JoinError::OtherOutcome { claim: claim.name() });
            }
            Some(known) => known.figure = known.figure.take().or(claim.figure),
            None => self.claims.push(claim),
        }
        Ok(())
    }
}

fn same(setting: &'static str, expected: &str, found: &str) -> Result<(), JoinError> {
    if expected == found {
        return Ok(());
    }
    Err(JoinError::OtherSetting { setting, expected: expected.into(), found: found.into() })
}
