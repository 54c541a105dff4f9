//! Pictures made of coloured characters.

use std::io::Write;

use crate::heap::Charge;

/// In the order of their numbers, each with its number in a terminal.
pub(super) const COLOURS: [(&str, u8); 8] = [
    ("white", 7),
    ("black", 0),
    ("red", 1),
    ("green", 2),
    ("blue", 4),
    ("pink", 5),
    ("yellow", 3),
    ("cyan", 6),
];

/// A picture's file has four digits for each side.
pub(super) const MAX_SIDE: usize = 9999;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pixel {
    pub(super) char: u8,
    pub(super) front: u8,
    pub(super) back: u8,
}

impl Pixel {
    pub(super) const BLANK: Self = Self { char: b' ', front: 0, back: 1 };
}

pub(super) type Point = [i64; 2];

#[derive(Clone, Default)]
pub(super) struct Picture {
    pub(super) width: usize,
    pub(super) height: usize,
    pixels: Vec<Pixel>,
    _charge: Charge,
}

impl Picture {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self::with_pixels(width, height, vec![Pixel::BLANK; width * height])
    }

    fn with_pixels(width: usize, height: usize, pixels: Vec<Pixel>) -> Self {
        Self { width, height, _charge: Charge::new(size_of_val(&pixels[..])), pixels }
    }

    fn index(&self, [x, y]: Point) -> Option<usize> {
        ((0..self.width as i64).contains(&x) && (0..self.height as i64).contains(&y))
            .then(|| y as usize * self.width + x as usize)
    }

    fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let width = self.width as i64;
        (0..self.height as i64).flat_map(move |y| (0..width).map(move |x| [x, y]))
    }

    pub(super) fn get(&self, point: Point) -> Option<Pixel> {
        self.index(point).map(|index| self.pixels[index])
    }

    pub(super) fn set(&mut self, point: Point, pixel: Pixel) {
        self.index(point).into_iter().for_each(|index| self.pixels[index] = pixel);
    }

    pub(super) fn fill(&mut self, pixel: Pixel) {
        self.pixels.fill(pixel);
    }

    pub(super) fn line(&mut self, from: Point, to: Point, pixel: Pixel) {
        let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).max(1);
        for step in 0..=steps {
            self.set(
                [0, 1].map(|axis| {
                    from[axis] + (2 * (to[axis] - from[axis]) * step + steps).div_euclid(2 * steps)
                }),
                pixel,
            );
        }
    }

    pub(super) fn outline(&mut self, corners: &[Point], pixel: Pixel) {
        corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .for_each(|(&from, &to)| self.line(from, to, pixel));
    }

    /// Fills a convex shape.
    pub(super) fn shape(&mut self, corners: &[Point], pixel: Pixel) {
        let span = |axis: usize, size: usize| {
            let all = || corners.iter().map(|it| it[axis]);
            all().min().unwrap_or(0).max(0)..=all().max().unwrap_or(0).min(size as i64)
        };
        for y in span(1, self.height) {
            for x in span(0, self.width) {
                let edges = corners.iter().zip(corners.iter().cycle().skip(1));
                let sides = edges.map(|(from, to)| {
                    (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])
                });
                if !corners.is_empty()
                    && (sides.clone().all(|it| it >= 0) || sides.clone().all(|it| it <= 0))
                {
                    self.set([x, y], pixel);
                }
            }
        }
        self.outline(corners, pixel);
    }

    pub(super) fn text(&mut self, [x, y]: Point, text: &[u8], pixel: Pixel) {
        (x..).zip(text).for_each(|(x, &char)| self.set([x, y], Pixel { char, ..pixel }));
    }

    pub(super) fn paste(&mut self, [left, top]: Point, other: &Self) {
        other
            .points()
            .zip(&other.pixels)
            .for_each(|([x, y], &pixel)| self.set([left + x, top + y], pixel));
    }

    /// The CDPF format: the size, and for each pixel its char, two flags and two colours as digits.
    pub(super) fn encode(&self) -> Vec<u8> {
        let pixels = self
            .pixels
            .iter()
            .flat_map(|it| [it.char, b'0', b'1', b'1' + it.front, b'1' + it.back]);
        format!("{:04}{:04}", self.width, self.height).bytes().chain(pixels).collect()
    }

    pub(super) fn decode(data: &[u8]) -> Option<Self> {
        let side = |at: usize| str::from_utf8(data.get(at..at + 4)?).ok()?.parse::<usize>().ok();
        let (width, height) = (side(0)?, side(4)?);
        let colour =
            |digit: u8| digit.checked_sub(b'1').filter(|&it| usize::from(it) < COLOURS.len());
        let pixels = data
            .get(8..8 + width * height * 5)?
            .chunks(5)
            .map(|it| Some(Pixel { char: it[0], front: colour(it[3])?, back: colour(it[4])? }));
        Some(Self::with_pixels(width, height, pixels.collect::<Option<_>>()?))
    }

    /// What makes a terminal show the picture from its top left corner.
    pub(super) fn render(&self) -> Vec<u8> {
        let (mut out, mut colours) = (Vec::new(), None);
        for ([x, y], pixel) in self.points().zip(&self.pixels) {
            if x == 0 {
                _ = write!(out, "\x1b[{};1H", y + 1);
            }
            if colours.replace([pixel.front, pixel.back]) != Some([pixel.front, pixel.back]) {
                _ = write!(
                    out,
                    "\x1b[3{};4{}m",
                    COLOURS[usize::from(pixel.front)].1,
                    COLOURS[usize::from(pixel.back)].1
                );
            }
            out.push(if pixel.char.is_ascii_control() { b' ' } else { pixel.char });
        }
        out.extend_from_slice(b"\x1b[0m");
        out
    }
}
