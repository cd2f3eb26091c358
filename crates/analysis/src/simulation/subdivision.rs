//! Covers a stretch of time with parts on which a bound is good enough.

/// Enough to close in on a dozen points down to the spacing of floats.
const MOST_PARTS: usize = 1500;

/// What a bound on one part shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// Nothing hides in it.
    Clear,
    /// Its halves may tell more.
    Unclear,
    /// No smaller part will help.
    Hopeless,
}

/// Halves a stretch, earlier parts first, until `examine` finds every part clear.
///
/// # Errors
/// The time up to which it is clear, if a part is hopeless, or the floats or the budget run out.
pub fn cover(from: f64, to: f64, mut examine: impl FnMut(f64, f64) -> Part) -> Result<(), f64> {
    let (mut from, mut to, mut later_ends) = (from, to, Vec::new());
    for _ in 0..MOST_PARTS {
        let middle = from.midpoint(to);
        match examine(from, to) {
            Part::Clear => match later_ends.pop() {
                Some(end) => (from, to) = (to, end),
                None => return Ok(()),
            },
            Part::Unclear if from < middle && middle < to => {
                later_ends.push(std::mem::replace(&mut to, middle));
            }
            _ => break,
        }
    }
    Err(from)
}
