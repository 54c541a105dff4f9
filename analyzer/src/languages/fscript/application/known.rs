//! What can be named at an element of a UI file.

use std::{
    path::Path,
    sync::{Arc, LazyLock},
};

use super::{
    Application, Kind, Membership, Name, Names, built_in, mentions::model_names, window::Piece,
};
use crate::languages::fscript::ui::UiFile;

/// For a file in no application, of whose surroundings nothing is known.
static ALONE: LazyLock<Membership> = LazyLock::new(|| Membership {
    application: Arc::new(Application {
        windows: Names::open(),
        widgets: Names::open(),
        events: Names::open(),
        converters: Names::open(),
        validators: Names::open(),
        ..Application::default()
    }),
    path: Path::new("").into(),
});

impl UiFile {
    pub(super) fn piece(&self) -> Piece<'_> {
        let given = self.environment.project.as_ref().and_then(|it| it.application());
        let Membership { application, path } =
            given.and_then(|it| it.downcast_ref()).unwrap_or(&*ALONE);
        Piece { application, path, ui: &self.ui }
    }

    /// The names of one kind at `element`. One that has several definitions comes once for each.
    pub(crate) fn known(&self, kind: Kind, element: usize) -> Names {
        let piece = self.piece();
        let application = piece.application;
        // Without any model, the application's code is evidently somewhere else.
        let lacks_code = application.models.is_empty();
        let mut names = match kind {
            Kind::Model => Names {
                known: application.models.iter().map(|it| it.name.clone()).collect(),
                is_open: application.has_unlisted_models,
            },
            Kind::Property | Kind::Command => members(piece, element, kind),
            Kind::Event => application.events.clone(),
            Kind::Window => application.windows.clone(),
            Kind::Widget => widgets(piece),
            Kind::Converter => application.converters.clone(),
            Kind::Validator => application.validators.clone(),
        };
        match kind {
            Kind::Model => names.extend(&built_in::names(built_in::MODELS, false)),
            Kind::Command => {
                names.extend(&built_in::names(built_in::COMMANDS, true));
                names.extend(&built_in::names("fscript", false));
            }
            Kind::Event => names.extend(&built_in::names(built_in::EVENTS, false)),
            _ => {}
        }
        names.is_open |= lacks_code && !matches!(kind, Kind::Event | Kind::Window | Kind::Widget);
        names
    }
}

/// The properties or the commands of the models around `element`, innermost first. A part has those
/// of all its includers.
fn members(piece: Piece<'_>, element: usize, kind: Kind) -> Names {
    let mut names = Names::default();
    let mut places = vec![(piece, Some(element))];
    let mut next = 0;
    while let Some(&(piece, element)) = places.get(next) {
        next += 1;
        let around = element.into_iter().flat_map(|it| piece.ui.ancestors(it));
        for attribute in around.filter_map(|it| it.attribute("v-model")) {
            add_members(&mut names, piece.application, attribute.value.as_str(), kind);
        }
        let includers: Vec<_> = piece.includers().collect();
        if includers.is_empty() {
            let has_model =
                piece.ui.elements.first().is_some_and(|it| it.attribute("v-model").is_some());
            // A window without a model gets a dummy, which takes any property and has no command.
            names.is_open |= !piece.ui.is_window() || !has_model && kind == Kind::Property;
        }
        for (includer, parent) in includers {
            if kind == Kind::Property {
                names.known.extend(list_variables(includer, parent));
            }
            if !places.iter().any(|(it, at)| it.path == includer.path && *at == parent) {
                places.push((includer, parent));
            }
        }
    }
    names
}

/// The names that the lists around `element` give their items, as in `v-for="{rows, Item=row}"`.
fn list_variables(piece: Piece<'_>, element: Option<usize>) -> impl Iterator<Item = Name> {
    let around = element.into_iter().flat_map(move |it| piece.ui.ancestors(it));
    let lists = around.filter_map(|it| it.attribute("v-for")?.binding.as_ref());
    let names = lists.flat_map(|it| [it.option("Item"), it.option("Index")]).flatten();
    names.map(move |it| Name::new(it.as_str().trim(), piece.path, it.range()))
}

/// Adds the members of the models that the `value` of a `v-model` names.
fn add_members(names: &mut Names, application: &Application, value: &str, kind: Kind) {
    let parts = model_names(value);
    for part in &parts {
        let name = &value[part.clone()];
        let mut models = application.models.iter().filter(|it| it.name.matches(name)).peekable();
        names.is_open |= models.peek().is_none() && (name != "dummy" || kind == Kind::Property);
        for model in models {
            names.extend(if kind == Kind::Command { &model.commands } else { &model.properties });
            // Under `a+b`, `a.speed` is the `speed` of `a`.
            if parts.len() > 1 {
                names.known.push(model.name.clone());
            }
        }
    }
}

/// The named widgets of the window.
fn widgets(piece: Piece<'_>) -> Names {
    let whole = piece.whole();
    let mut names = Names { known: Vec::new(), is_open: !whole.is_complete };
    for Piece { path, ui, .. } in whole.pieces {
        for (_, attribute) in ui.attributes() {
            let value = &attribute.value;
            match attribute.name.text.as_str() {
                "name" => names.known.push(Name::new(value.as_str(), path, value.range())),
                "v-data:name" => names.is_open = true,
                _ => {
                    let makers = ["widget_create", "widget_clone"];
                    names.is_open |= makers.iter().any(|it| value.as_str().contains(it));
                }
            }
        }
    }
    names.extend(&piece.application.widgets);
    names
}
