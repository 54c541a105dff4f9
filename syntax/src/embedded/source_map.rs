//! Between the places in a script and those in the file that holds it.

use crate::{Edit, TextRange, TextSize};

/// How new text has to be written in a file for its script to get it.
pub(crate) type Escape = fn(&str) -> String;

#[derive(Clone, Debug)]
pub struct SourceMap {
    /// For each byte of the script, the part of the file that it comes from.
    origins: Vec<TextRange>,
    /// In order, and at least one.
    rooms: Vec<Room>,
    /// Between two rooms, one place in the script is two in the file. This is the one that is meant.
    cursor: Option<TextSize>,
}

/// A part of the file that holds script, such as what is between one pair of quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Room {
    pub(crate) range: TextRange,
    pub(crate) escape: Escape,
}

impl SourceMap {
    pub(crate) fn new(origins: Vec<TextRange>, extent: TextRange, escape: Escape) -> Self {
        Self::in_rooms(origins, vec![Room { range: extent, escape }])
    }

    pub(crate) fn in_rooms(origins: Vec<TextRange>, rooms: Vec<Room>) -> Self {
        Self { origins, rooms, cursor: None }
    }

    /// All of the script's room in the file, with whatever stands between its pieces.
    pub fn extent(&self) -> TextRange {
        self.rooms[0].range.cover(self.rooms[self.rooms.len() - 1].range)
    }

    /// The map for an editor's cursor at `offset` of the file, if that is in the script.
    pub fn at(&self, offset: TextSize) -> Option<Self> {
        let is_inside = self.rooms_from(offset)[0].range.contains_inclusive(offset);
        is_inside.then(|| Self { cursor: Some(offset), ..self.clone() })
    }

    /// The rooms that do not end before `offset` of the file, or else the last.
    fn rooms_from(&self, offset: TextSize) -> &[Room] {
        let first = self.rooms.partition_point(|it| it.range.end() < offset);
        &self.rooms[first.min(self.rooms.len() - 1)..]
    }

    /// The place in the script of a place in the file, or the nearest one.
    pub fn inward(&self, offset: TextSize) -> TextSize {
        TextSize::new(self.origins.partition_point(|it| it.end() <= offset) as u32)
    }

    /// The part of the file that a part of the script comes from.
    pub fn outward(&self, range: TextRange) -> TextRange {
        if let Some(cursor) = self.cursor.filter(|&it| range == TextRange::empty(self.inward(it))) {
            return TextRange::empty(cursor);
        }
        let last = usize::from(range.end()).checked_sub(1).and_then(|it| self.origins.get(it));
        let end = last.map_or(self.extent().start(), |it| it.end());
        let first = self.origins.get(usize::from(range.start())).filter(|_| !range.is_empty());
        TextRange::new(first.map_or(end, |it| it.start()), end)
    }

    /// As [`Self::outward`], without what stands between the script's pieces.
    pub fn parts(&self, range: TextRange) -> impl Iterator<Item = TextRange> {
        let whole = self.outward(range);
        self.rooms_from(whole.start()).iter().map_while(move |it| it.range.intersect(whole))
    }

    /// The edit of the file that makes `edit` in the script.
    pub fn edit(&self, edit: &Edit) -> Edit {
        let range = self.outward(edit.range);
        Edit::replace(range, (self.rooms_from(range.start())[0].escape)(&edit.text))
    }
}
