//! A UI file as part of a window: `<?include?>` splices files together.

use std::{
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use mote_syntax::fscript::ui_xml::{Include, Ui};

use super::Application;

/// One UI file of an application.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) application: &'a Application,
    pub(super) path: &'a Arc<Path>,
    pub(super) ui: &'a Ui,
}

/// The files that are spliced together with one, and that one first.
pub(super) struct Whole<'a> {
    pub(super) pieces: Vec<Piece<'a>>,
    /// Whether they are whole windows, with no part missing.
    pub(super) is_complete: bool,
}

impl<'a> Piece<'a> {
    fn others(self) -> impl Iterator<Item = Self> {
        let others = self.application.layouts.iter().filter(move |it| it.path != *self.path);
        others.map(move |it| Self { path: &it.path, ui: &it.ui, ..self })
    }

    /// The file that `include` names, which is sought beside this one.
    fn target_of(self, include: &Include) -> PathBuf {
        let mut path = self.path.parent().map(Path::to_owned).unwrap_or_default();
        for component in Path::new(&include.filename.text.replace('\\', "/")).components() {
            match component {
                Component::ParentDir => _ = path.pop(),
                other => path.push(other),
            }
        }
        path
    }

    /// Each file that includes this one, with the element that it does so in.
    pub(super) fn includers(self) -> impl Iterator<Item = (Self, Option<usize>)> {
        self.others().flat_map(move |other| {
            let includes = other.ui.includes.iter();
            let of_this = includes.filter(move |it| other.target_of(it) == **self.path);
            of_this.map(move |it| (other, it.parent))
        })
    }

    pub(super) fn whole(self) -> Whole<'a> {
        let mut whole = Whole { pieces: vec![self], is_complete: true };
        whole.grow(|piece| {
            let includers: Vec<_> = piece.includers().map(|(it, _)| Some(it)).collect();
            if includers.is_empty() && !piece.ui.is_window() { vec![None] } else { includers }
        });
        whole.grow(|piece| {
            let find = |path: PathBuf| piece.others().find(|it| **it.path == *path);
            piece.ui.includes.iter().map(|it| find(piece.target_of(it))).collect()
        });
        whole
    }
}

impl<'a> Whole<'a> {
    /// Adds all that `step` leads to, however indirectly. It gives `None` for a missing file.
    fn grow(&mut self, step: impl Fn(Piece<'a>) -> Vec<Option<Piece<'a>>>) {
        let mut next = 0;
        while let Some(&piece) = self.pieces.get(next) {
            next += 1;
            for found in step(piece) {
                match found {
                    Some(found) if self.pieces.iter().any(|it| it.path == found.path) => {}
                    Some(found) => self.pieces.push(found),
                    None => self.is_complete = false,
                }
            }
        }
    }
}
