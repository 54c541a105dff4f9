//! The formats of `iformat` and `fformat`, which the device hands to C unchecked, with one value.

/// The one value that a format is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formatted {
    Integer,
    Float,
}

impl Formatted {
    pub(super) fn by(function: &str) -> Option<Self> {
        match function {
            "iformat" => Some(Self::Integer),
            "fformat" => Some(Self::Float),
            _ => None,
        }
    }

    fn fits(self, conversion: &Conversion<'_>) -> bool {
        match self {
            Self::Integer => b"diuxXobc".contains(&conversion.letter),
            Self::Float => b"fFeEgG".contains(&conversion.letter) && conversion.size != b"L",
        }
    }
}

/// `%-8.2lf`
#[derive(Debug, PartialEq, Eq)]
pub struct Conversion<'f> {
    pub flags: &'f [u8],
    /// The width and the precision.
    pub measures: &'f [u8],
    pub size: &'f [u8],
    pub letter: u8,
}

/// A format that C can fill from one value.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Format<'f> {
    pub before: Vec<u8>,
    pub conversion: Option<Conversion<'f>>,
    pub after: Vec<u8>,
}

fn take_any<'f>(text: &mut &'f [u8], accepted: &[u8]) -> &'f [u8] {
    let (taken, rest) = text.split_at(text.iter().take_while(|it| accepted.contains(it)).count());
    *text = rest;
    taken
}

impl<'f> Format<'f> {
    /// Fails with what is wrong with `text`.
    pub fn parse(mut text: &'f [u8], value: Formatted) -> Result<Self, String> {
        let mut format = Self::default();
        while let Some(&byte) = text.split_off_first() {
            if byte == b'%' {
                let conversion = Conversion {
                    flags: take_any(&mut text, b"-0#+ "),
                    measures: take_any(&mut text, b"0123456789."),
                    size: take_any(&mut text, b"hlL"),
                    letter: *text.split_off_first().ok_or("the format ends in a lone `%`")?,
                };
                if conversion.letter != b'%' {
                    format.add(conversion, value)?;
                    continue;
                }
            }
            match format.conversion {
                None => format.before.push(byte),
                Some(_) => format.after.push(byte),
            }
        }
        Ok(format)
    }

    fn add(&mut self, conversion: Conversion<'f>, value: Formatted) -> Result<(), String> {
        let letter = conversion.letter.escape_ascii();
        if self.conversion.is_some() {
            return Err(format!("the format has more than one conversion: `%{letter}`"));
        }
        if !value.fits(&conversion) {
            return Err(format!(
                "the format has a conversion that does not fit the value: `%{letter}`"
            ));
        }
        self.conversion = Some(conversion);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_of_a_format() {
        let conversion = Conversion { flags: b"-0", measures: b"8.2", size: b"l", letter: b'f' };
        assert_eq!(
            Format::parse(b"%% %-08.2lf%%", Formatted::Float),
            Ok(Format { before: b"% ".into(), conversion: Some(conversion), after: b"%".into() })
        );
    }
}
