//! What the editor and the debugger tell each other about themselves.

use std::path::{Path, PathBuf};

use dapts::{
    Capabilities, ExceptionBreakpointsFilter, InitializeRequestArguments,
    InitializeRequestArgumentsPathFormat, Request,
};
use url::Url;

use super::connection::arguments;

/// How the editor spells places.
#[derive(Clone, Copy)]
pub(super) struct Client {
    pub(super) first_line: u32,
    pub(super) first_column: u32,
    uses_uris: bool,
}

impl Default for Client {
    fn default() -> Self {
        Self { first_line: 1, first_column: 1, uses_uris: false }
    }
}

impl Client {
    pub(super) fn new(initialize: &Request) -> Result<Self, String> {
        // The protocol requires an `adapterID`, but nothing here does.
        let mut initialize = initialize.clone();
        if initialize.arguments.is_object() || initialize.arguments.is_null() {
            initialize.arguments["adapterID"] = "mote".into();
        }
        let told: InitializeRequestArguments = arguments(&initialize)?;
        Ok(Self {
            first_line: told.lines_start_at1.unwrap_or(true).into(),
            first_column: told.columns_start_at1.unwrap_or(true).into(),
            uses_uris: told.path_format == Some(InitializeRequestArgumentsPathFormat::Uri),
        })
    }

    /// `path` must be absolute.
    pub(super) fn spell(self, path: &Path) -> String {
        match Url::from_file_path(path) {
            Ok(uri) if self.uses_uris => uri.into(),
            _ => path.to_string_lossy().into_owned(),
        }
    }
}

/// The file that a path or a `file:` URI names. A launch configuration has paths whatever the editor uses.
pub(super) fn path_of(spelt: &str) -> PathBuf {
    let uri = Url::parse(spelt).ok().filter(|it| it.scheme() == "file");
    uri.and_then(|it| it.to_file_path().ok()).unwrap_or_else(|| spelt.into())
}

pub(super) fn capabilities() -> Capabilities {
    let errors = ExceptionBreakpointsFilter {
        filter: "error".to_owned(),
        label: "Run-time errors".to_owned(),
        default: Some(true),
        description: None,
        condition_description: None,
        supports_condition: None,
    };
    Capabilities {
        supports_clipboard_context: Some(true),
        supports_conditional_breakpoints: Some(true),
        supports_configuration_done_request: Some(true),
        supports_delayed_stack_trace_loading: Some(true),
        supports_evaluate_for_hovers: Some(true),
        supports_hit_conditional_breakpoints: Some(true),
        supports_log_points: Some(true),
        supports_set_variable: Some(true),
        exception_breakpoint_filters: Some(vec![errors]),
        ..Capabilities::default()
    }
}
