//! Pushes the diagnostics of open documents.
//!
//! One task does it all, so an old result never overtakes a new one. Edits that arrive while it
//! works are analysed together afterwards, which needs no timer.

use std::{collections::HashMap, sync::Arc};

use mote_project::Error;
use tower_lsp::{
    Client,
    lsp_types::{MessageType, Url},
};

use crate::{handlers::diagnostics, session::Session};

pub(crate) async fn publish_forever(session: Session, client: Client) {
    // What is wrong with each open document's configuration.
    let mut troubles: HashMap<Url, Error> = HashMap::new();
    loop {
        let uri = session.next_unpublished().await;
        let document = session.document(&uri);
        let profile = session.state().profile.clone();
        let pushes = !profile.pulls_diagnostics;
        let is_closed = document.is_none();
        let shown = session.state().closed_files.forget(&uri);
        if let Some(shown) = shown.filter(|shown| !pushes || *shown != uri) {
            client.publish_diagnostics(shown, Vec::new(), None).await;
        }
        let analysed = document.clone();
        let work = tokio::task::spawn_blocking(move || {
            let document = analysed?;
            let trouble = document.content().trouble.clone();
            Some((if pushes { diagnostics::all(&document) } else { Vec::new() }, trouble))
        });
        let (found, trouble) = work.await.ok().flatten().unwrap_or_default();
        let is_outdated =
            session.document(&uri).as_ref().map(Arc::as_ptr) != document.as_ref().map(Arc::as_ptr);
        if is_outdated {
            continue;
        }
        if pushes {
            client
                .publish_diagnostics(uri.clone(), found, document.and_then(|it| it.version))
                .await;
        }
        if is_closed {
            session.hand_to_closed_files(&uri);
        }
        update_trouble(&client, &session, &mut troubles, uri, trouble).await;
    }
}

/// Shows a configuration's fault when the first document meets it, and clears it after the last.
async fn update_trouble(
    client: &Client,
    session: &Session,
    troubles: &mut HashMap<Url, Error>,
    uri: Url,
    new: Option<Error>,
) {
    let profile = session.state().profile.clone();
    let is_known =
        |troubles: &HashMap<Url, Error>, error: &Error| troubles.values().any(|it| it == error);
    let is_news = new.as_ref().is_some_and(|error| !is_known(troubles, error));
    let old = match new.clone() {
        Some(error) => troubles.insert(uri, error),
        None => troubles.remove(&uri),
    };
    let file = |error: &Error| Url::from_file_path(error.path()).ok();
    if let Some(old) = old.filter(|old| troubles.values().all(|it| it.path() != old.path()))
        && let Some(file) = file(&old)
    {
        client.publish_diagnostics(file.clone(), Vec::new(), None).await;
        session.hand_to_closed_files(&file);
    }
    if let Some(error) = new.filter(|_| is_news)
        && let Some(file) = file(&error)
    {
        client
            .publish_diagnostics(
                file,
                vec![diagnostics::of_trouble(&error, profile.column_unit)],
                None,
            )
            .await;
        client
            .show_message(MessageType::ERROR, format!("mote is using its defaults. {error}"))
            .await;
    }
}
