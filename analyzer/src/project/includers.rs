//! Melang: a file that is included shares one top level with its includer, and with whatever else
//! that includes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Environment,
    library::{Item, ItemKind, Library, Presence},
    packages::{self, Package},
    resolve::Resolution,
};

/// Adds the top-level names of those files to the script's library.
pub(crate) fn add_names(environment: &mut Environment) {
    let files = match &environment.project {
        Some(project) if environment.traits().includes_text => project.includers(environment),
        _ => return,
    };
    // Each name, with its members if it is a module.
    let mut offers: Vec<(Item, Vec<Item>)> = Vec::new();
    let mut places = FxHashMap::default();
    for (item, members) in files.iter().flat_map(top_level) {
        let place = *places.entry(item.name.clone()).or_insert(offers.len());
        match offers.get_mut(place) {
            None => offers.push((item, members)),
            Some((_, known)) if is_same_module(known, &members) => {}
            Some((known, known_members)) => {
                forget_type(known);
                known_members.clear();
            }
        }
    }
    for (item, members) in offers {
        let library = Arc::make_mut(&mut environment.library);
        // `sys = Import('sys');` must not hide the module from this file's own `Import('sys')`.
        if library.find(&item.name).is_some_and(|it| library[it].origin.is_none()) {
            library.note_outer_variable(item.name);
            continue;
        }
        library.add(item);
        for member in members {
            library.add(member);
        }
    }
}

/// The text of the macro `name`, if one of those files defines it.
pub(crate) fn macro_definition(library: &Library, name: &str) -> Option<Arc<str>> {
    let origin = library[library.find(&format!("#{name}"))?].origin.as_ref()?;
    let analysis = &origin.package.analysis;
    // Includers that disagree leave no binding, and then any one definition will do.
    let binding = analysis.names.declared_in(Resolution::FILE, &format!("#{name}").into())?;
    let end = analysis.names.symbols[binding].declaration.end();
    analysis.text.get(origin.range.end().into()..end.into()).map(Arc::from)
}

fn top_level(file: &Arc<Package>) -> Vec<(Item, Vec<Item>)> {
    let mut exported = Library::empty(file.analysis.traits());
    packages::export_members(&mut exported, "", Resolution::FILE, file);
    let offers = exported.top_level().map(|(id, item)| {
        let mut item = item.clone();
        // Leaving arguments out is the way to make them optional.
        if let ItemKind::Function(signature) = &mut item.kind {
            for param in &mut signature.params {
                param.presence = param.presence.max(Presence::Optional);
            }
        }
        (item, exported.members(id).map(|(_, it)| it.clone()).collect())
    });
    offers.collect()
}

fn is_same_module(left: &[Item], right: &[Item]) -> bool {
    !left.is_empty() && left.iter().map(|it| &it.name).eq(right.iter().map(|it| &it.name))
}

/// For a name that several files give a value.
fn forget_type(item: &mut Item) {
    item.kind = ItemKind::Variable(None);
    item.value = None;
    if let Some(origin) = &mut item.origin {
        origin.binding = None;
    }
}
