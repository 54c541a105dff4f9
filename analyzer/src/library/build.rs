//! How a host has built its interpreter.

use std::{fmt, num::NonZeroU16};

use serde::Deserialize;

/// The `build` table of a host description.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Build {
    pub version: Option<Version>,
    /// How many values fit on its stack.
    pub stack_size: Option<NonZeroU16>,
    /// Whether its formats have `%f` and `%g`.
    pub float_formats: bool,
    /// Whether a division by zero stops the script.
    pub traps_division: bool,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(try_from = "String")]
pub struct Version(pub u16, pub u16, pub u16);

impl TryFrom<String> for Version {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let parts: Result<Vec<u16>, _> = text.split('.').map(str::parse).collect();
        match parts.as_deref() {
            Ok(&[major, minor, patch]) => Ok(Self(major, minor, patch)),
            _ => Err(format!("`{text}` is not a version; write three numbers, as in \"7.2.1\"")),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.0, self.1, self.2)
    }
}
