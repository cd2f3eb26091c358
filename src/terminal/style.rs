//! Colour, where it is wanted.

use std::env;
use std::io::IsTerminal;

use lagproof_claims::results::Verdict;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Coloured,
    Plain,
}

impl Style {
    /// Colour is for a terminal, unless `NO_COLOR` is set or the terminal has none.
    pub(super) fn of(stream: &impl IsTerminal) -> Self {
        let refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || env::var_os("TERM").is_some_and(|name| name == "dumb");
        if stream.is_terminal() && !refused { Self::Coloured } else { Self::Plain }
    }

    pub(super) fn verdict(self, verdict: Verdict, text: &str) -> String {
        let colour = match verdict {
            Verdict::Proved => "1;32",
            Verdict::Reproduced => "32",
            Verdict::Supported => "36",
            Verdict::Refuted => "31",
            Verdict::Inconclusive => "33",
        };
        self.paint(colour, text)
    }

    pub(super) fn strong(self, text: &str) -> String {
        self.paint("1", text)
    }

    pub(super) fn faint(self, text: &str) -> String {
        self.paint("2", text)
    }

    fn paint(self, code: &str, text: &str) -> String {
        match self {
            Self::Coloured => format!("\x1b[{code}m{text}\x1b[0m"),
            Self::Plain => text.to_owned(),
        }
    }
}
