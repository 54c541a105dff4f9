//! The formats of `str::format`, `str::sprintf` and `str::printf`, as the device reads them.

/// From a `%` to the first byte that is no flag or digit.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Conversion<'a> {
    /// Without the `%`.
    pub written: &'a [u8],
    pub letter: u8,
    pub width: usize,
    pub pads_with_zeros: bool,
    pub is_left_justified: bool,
    pub has_prefix: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Byte(u8),
    Conversion(Conversion<'a>),
}

impl Conversion<'_> {
    /// Whether it takes a value. The device drops any other, and prints what follows as it is.
    pub fn is_known(&self, has_floats: bool) -> bool {
        b"diuxXobcsp".contains(&self.letter) || has_floats && b"fg".contains(&self.letter)
    }
}

/// Takes the first piece off `format`. Only a build that `has_floats` knows of a precision.
pub fn next_piece<'a>(format: &mut &'a [u8], has_floats: bool) -> Option<Piece<'a>> {
    let &first = format.split_off_first()?;
    if first != b'%' {
        return Some(Piece::Byte(first));
    }
    let (start, mut conversion) = (*format, Conversion::default());
    loop {
        match *format.split_off_first()? {
            digit @ b'0'..=b'9' => {
                let digit = usize::from(digit - b'0');
                conversion.width = conversion.width.saturating_mul(10).saturating_add(digit);
                conversion.pads_with_zeros |= conversion.width == 0;
            }
            b'-' => conversion.is_left_justified = true,
            b'#' => conversion.has_prefix = true,
            b'.' if has_floats => {}
            b'%' => return Some(Piece::Byte(b'%')),
            letter => {
                let written = &start[..start.len() - format.len()];
                return Some(Piece::Conversion(Conversion { written, letter, ..conversion }));
            }
        }
    }
}
