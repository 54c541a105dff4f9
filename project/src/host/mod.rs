//! The `host` key: a description of the firmware, in place or in a file of its own.

mod arity;
mod build;
mod c_functions;
mod c_names;
pub(crate) mod c_source;
mod entry;
mod firmware;
mod fscript;
mod import;
mod wrench;

use std::{
    fmt,
    path::PathBuf,
    sync::{Mutex, PoisonError},
};

use mote_analyzer::{Environment, library::Description};
use mote_syntax::Language;
use serde::{
    Deserialize, Deserializer,
    de::{self, MapAccess, Visitor, value::MapAccessDeserializer},
};

pub(crate) use self::firmware::{Firmware, SOURCE_EXTENSIONS, is_copy_of_interpreter};
pub use self::{
    entry::HostEntry,
    firmware::{Doubt, Warning},
    import::{Imported, import_host},
};

pub(crate) enum WrittenHost {
    File(PathBuf),
    InPlace(Description),
}

/// Written out because serde's untagged enums lose the place and the cause of a mistake.
impl<'de> Deserialize<'de> for WrittenHost {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = WrittenHost;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("the path of a host description, or the description as a table")
            }

            fn visit_str<E: de::Error>(self, path: &str) -> Result<WrittenHost, E> {
                Ok(WrittenHost::File(path.into()))
            }

            fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<WrittenHost, A::Error> {
                Description::deserialize(MapAccessDeserializer::new(table))
                    .map(WrittenHost::InPlace)
            }
        }

        deserializer.deserialize_any(Either)
    }
}

/// A description, and what it makes of each language's library. All scripts of a host share that.
#[derive(Debug)]
pub(crate) struct Host {
    description: Description,
    environments: Mutex<Vec<Environment>>,
}

impl Host {
    pub(crate) fn new(description: Description) -> Self {
        Self { description, environments: Mutex::default() }
    }

    pub(crate) fn environment(&self, language: Language) -> Environment {
        let mut made = self.environments.lock().unwrap_or_else(PoisonError::into_inner);
        match made.iter().find(|it| it.language == language) {
            Some(known) => known.clone(),
            None => made.push_mut(Environment::with_host(language, &self.description)).clone(),
        }
    }
}
