//! A claimed number of things: `2`, or a bound such as `>= 1`.

use lagproof_model::Comparison;
use serde_json::{Value, json};

use crate::fixture::{Fault, Node};
use crate::results::Quantity;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Count {
    comparison: Comparison,
    number: usize,
}

impl Count {
    pub(crate) fn new(comparison: Comparison, number: usize) -> Self {
        Self { comparison, number }
    }

    pub(crate) fn schema(description: &str) -> Value {
        json!({"description": description, "type": ["integer", "string"]})
    }

    pub(crate) fn read(node: &Node) -> Result<Self, Fault> {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        const SIGNS: [(&str, Comparison); 10] = [
            (">=", AtLeast),
            ("≥", AtLeast),
            ("<=", AtMost),
            ("≤", AtMost),
            ("!=", Unequal),
            ("≠", Unequal),
            (">", Greater),
            ("<", Less),
            ("=", Equal),
            ("", Equal),
        ];
        let text = node.text()?;
        let count = SIGNS.iter().find_map(|&(sign, comparison)| {
            let number = text.as_str().trim().strip_prefix(sign)?.trim().parse().ok()?;
            Some(Self { comparison, number })
        });
        count.ok_or_else(|| {
            Fault::in_text(text, format!("`{text}` is not a count"))
                .with_help("write a whole number, or a bound in quotes such as \">= 1\"")
        })
    }

    pub(crate) fn accepts(self, count: usize) -> bool {
        self.comparison.accepts(count.cmp(&self.number))
    }

    /// The outcome for every count from `least` up, if they all have the same.
    pub(crate) fn accepts_from(self, least: usize) -> Option<bool> {
        let outcome = self.accepts(least);
        let larger = [self.number.max(least), self.number.max(least).saturating_add(1)];
        larger.iter().all(|count| self.accepts(*count) == outcome).then_some(outcome)
    }

    /// A count beside the claimed one, as evidence.
    pub(crate) fn beside(self, name: &str, count: usize, proved: bool) -> Quantity {
        Quantity {
            name: name.into(),
            computed: count as f64,
            enclosed: proved,
            exact: Some(count.to_string()),
            printed: Some(self.to_string()),
            agrees: Some(self.accepts(count)),
            ..Quantity::default()
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.comparison {
            Comparison::Equal => write!(formatter, "{}", self.number),
            other => write!(formatter, "{} {}", other.symbol(), self.number),
        }
    }
}
