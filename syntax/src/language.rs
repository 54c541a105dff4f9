//! The names of the languages. What each means is looked up in the registry.

/// A language that mote speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    ZSlip,
    Wrench,
    /// wrench as compiled with variables declared by their first use.
    WrenchNoStrict,
    FScript,
    /// CovScript 3.4.
    CovScript,
    CovScript2017,
    Melang,
}

impl Language {
    pub const ALL: &[Self] = &[
        Self::ZSlip,
        Self::Wrench,
        Self::WrenchNoStrict,
        Self::FScript,
        Self::CovScript,
        Self::CovScript2017,
        Self::Melang,
    ];
}
