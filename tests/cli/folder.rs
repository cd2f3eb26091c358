//! An empty folder in which to run the real command.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

pub(crate) struct Folder(tempfile::TempDir);

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) code: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    /// A folder that holds these files, each given as its path and its text.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `lagproof` with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lagproof"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }
}

impl Ran {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A fixture with these claims on the delayed logistic equation. Its equilibrium is x = K, and is
/// stable just for r*tau < pi/2 (Hutchinson, Wright).
pub(crate) fn logistic(claims: &[&str]) -> String {
    let claims: String = claims.iter().map(|claim| format!("  - {{{claim}}}\n")).collect();
    format!(
        "format: 1
paper: {{title: Logistic growth}}
models:
  logistic:
    equations: {{x': r*x*(1 - x(t - tau)/K)}}
    parameters: {{r: 1, K: 2, tau: 1}}
    history: {{x: 0.5}}
claims:
{claims}"
    )
}
