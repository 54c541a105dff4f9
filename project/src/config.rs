//! `mote.toml`.

use std::{
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use encoding_rs::Encoding;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use mote_analyzer::{Level, rules::Levels};
use mote_syntax::{Language, TextRange, TextSize, closest};
use serde::Deserialize;
use toml::Spanned;

use crate::{
    ConfigError, Error, SourceFile,
    format::Format,
    host::{Host, WrittenHost},
};

pub const CONFIG_FILE_NAME: &str = "mote.toml";

/// A checked `mote.toml`.
#[derive(Debug)]
pub(crate) struct Config {
    pub(crate) exclude: Patterns,
    pub(crate) import_paths: Vec<PathBuf>,
    pub(crate) extensions: Vec<PathBuf>,
    /// The top level and then each override. Later ones win.
    layers: Vec<Layer>,
}

/// Settings for some files.
#[derive(Debug)]
pub(crate) struct Layer {
    /// `None` for all files.
    files: Option<Patterns>,
    pub(crate) language: Option<Language>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) format: Format,
    pub(crate) levels: Levels,
    pub(crate) host: Option<Arc<Host>>,
    /// The file that `host` is still to be read from, and where it is named.
    host_file: Option<Spanned<PathBuf>>,
}

/// Patterns as in `.gitignore`, relative to the folder of `mote.toml`.
#[derive(Debug)]
pub(crate) struct Patterns(Gitignore);

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct WrittenConfig {
    import_paths: Vec<PathBuf>,
    extensions: Vec<PathBuf>,
    exclude: Vec<Spanned<String>>,
    encoding: Option<Spanned<String>>,
    format: Format,
    rules: BTreeMap<Spanned<String>, Level>,
    host: Option<Spanned<WrittenHost>>,
    overrides: Vec<WrittenLayer>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenLayer {
    files: Vec<Spanned<String>>,
    language: Option<Spanned<String>>,
    host: Option<Spanned<WrittenHost>>,
    encoding: Option<Spanned<String>>,
    #[serde(default)]
    format: Format,
    #[serde(default)]
    rules: BTreeMap<Spanned<String>, Level>,
}

/// A place in the file and what is wrong there.
type Mistake = (Range<usize>, String);

impl Config {
    /// Reads the file at `path` and those that it names, calling `will_read` before each of the latter.
    pub(crate) fn load(path: &Path, will_read: impl Fn(&Path)) -> Result<Self, Error> {
        let text = SourceFile::read_config(path)?.text;
        let blame = |mistake| config_error(path, &text, mistake);
        let mut config = Self::parse(&text, path.parent().unwrap_or(path)).map_err(blame)?;
        for layer in &mut config.layers {
            let Some(named) = layer.host_file.take() else { continue };
            will_read(named.get_ref());
            let file = SourceFile::read_config(named.get_ref())
                .map_err(|error| blame((named.span(), error.to_string())))?;
            layer.host = Some(Host::new(read_toml(&file.path, &file.text)?).into());
        }
        Ok(config)
    }

    fn parse(text: &str, root: &Path) -> Result<Self, Mistake> {
        let WrittenConfig {
            import_paths,
            extensions,
            exclude,
            encoding,
            format,
            rules,
            host,
            overrides,
        } = from_toml(text)?;
        let top = WrittenLayer { files: Vec::new(), language: None, host, encoding, format, rules };
        let mut layers = vec![Layer { files: None, ..top.check(root)? }];
        for layer in overrides {
            layers.push(layer.check(root)?);
        }
        Ok(Self {
            exclude: Patterns::new(&exclude, root)?,
            import_paths: import_paths.iter().map(|it| root.join(it)).collect(),
            extensions: extensions.iter().map(|it| root.join(it)).collect(),
            layers,
        })
    }

    /// Which layer describes the host of the file at `path`: 0 for the top level, then each override.
    pub(crate) fn host_layer_for(&self, path: &Path) -> Option<usize> {
        let layer = self.layers_for(path).filter(|it| it.host.is_some()).last()?;
        self.layers.iter().position(|it| std::ptr::eq(it, layer))
    }

    /// The layers that apply to the file at the absolute `path`.
    pub(crate) fn layers_for(&self, path: &Path) -> impl Iterator<Item = &Layer> {
        self.layers
            .iter()
            .filter(move |layer| layer.files.as_ref().is_none_or(|files| files.select(path)))
    }
}

/// Reads `text`, which is that of the file at `path`.
pub(crate) fn read_toml<T: for<'de> Deserialize<'de>>(path: &Path, text: &str) -> Result<T, Error> {
    from_toml(text).map_err(|mistake| config_error(path, text, mistake))
}

/// Checks that `text` has the keys and the kinds of value of a `mote.toml`.
pub(crate) fn check_shape(path: &Path, text: &str) -> Result<(), Error> {
    read_toml::<WrittenConfig>(path, text).map(drop)
}

fn config_error(path: &Path, text: &str, (span, message): Mistake) -> Error {
    let offset = |index| TextSize::new(text.floor_char_boundary(index) as u32);
    let range = TextRange::new(offset(span.start), offset(span.end));
    Error::Config(Arc::new(ConfigError {
        path: path.to_owned(),
        text: text.to_owned(),
        range,
        message,
    }))
}

fn from_toml<T: for<'de> Deserialize<'de>>(text: &str) -> Result<T, Mistake> {
    toml::from_str(text)
        .map_err(|error| (error.span().unwrap_or(0..0), in_plain_words(error.message())))
}

/// Rewords serde's message for an unknown key or choice, and suggests the nearest one.
fn in_plain_words(message: &str) -> String {
    let message = message.trim().replacen("unknown field", "unknown key", 1).replacen(
        "unknown variant",
        "unknown value",
        1,
    );
    let message = message.replacen("expected i64", "expected a number without quotes", 1);
    let mut quoted = message.split('`').skip(1).step_by(2);
    match quoted
        .next()
        .filter(|_| message.starts_with("unknown "))
        .and_then(|given| closest(given, quoted))
    {
        Some(meant) => format!(
            "{}; did you mean `{meant}`?",
            message.split(", expected").next().unwrap_or_default()
        ),
        None => message,
    }
}

impl WrittenLayer {
    fn check(self, root: &Path) -> Result<Layer, Mistake> {
        let mut levels = Levels::default();
        for (name, &level) in &self.rules {
            levels.set(name.get_ref(), level).map_err(|message| (name.span(), message))?;
        }
        let language =
            self.language.map(|id| id.get_ref().parse().map_err(|message| (id.span(), message)));
        let encoding = self.encoding.map(|label| {
            let known = Encoding::for_label(label.get_ref().as_bytes()).filter(|it| it.is_ascii_compatible());
            let advice = "write a name such as `gbk`, `big5` or `windows-1252`; UTF-8 and UTF-16 need no setting";
            known.ok_or_else(|| (label.span(), format!("unknown encoding `{}`: {advice}", label.get_ref())))
        });
        let (host, host_file) = match self.host.map(|it| (it.span(), it.into_inner())) {
            Some((_, WrittenHost::InPlace(description))) => {
                (Some(Host::new(description).into()), None)
            }
            Some((span, WrittenHost::File(path))) => {
                (None, Some(Spanned::new(span, root.join(path))))
            }
            None => (None, None),
        };
        Ok(Layer {
            host,
            host_file,
            files: Some(Patterns::new(&self.files, root)?),
            language: language.transpose()?,
            encoding: encoding.transpose()?,
            format: self.format,
            levels,
        })
    }
}

impl Patterns {
    fn new(patterns: &[Spanned<String>], root: &Path) -> Result<Self, Mistake> {
        let mut builder = GitignoreBuilder::new(root);
        builder.allow_unclosed_class(false);
        for pattern in patterns {
            let line = pattern
                .get_ref()
                .strip_prefix('.')
                .filter(|rest| rest.starts_with('/'))
                .unwrap_or(pattern.get_ref());
            builder.add_line(None, line).map_err(|error| (pattern.span(), error.to_string()))?;
        }
        builder
            .build()
            .map(Self)
            .map_err(|error| (patterns.first().map_or(0..0, Spanned::span), error.to_string()))
    }

    /// Whether the absolute `path` is matched, or else the nearest folder above it that any pattern is about.
    fn select(&self, path: &Path) -> bool {
        path.starts_with(self.0.path())
            && self.0.matched_path_or_any_parents(path, false).is_ignore()
    }

    /// Whether the absolute `path` or any folder above it is matched. As in Git, `!` cannot bring
    /// back what is in an excluded folder.
    pub(crate) fn exclude(&self, path: &Path, is_folder: bool) -> bool {
        let root = self.0.path();
        let mut steps = path.ancestors().take_while(|&it| it != root && it.starts_with(root));
        !self.0.is_empty()
            && steps.any(|it| self.0.matched(it, is_folder || it != path).is_ignore())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check_mistake(text: &str, culprit: &str, message: &str) {
        let (span, actual) = Config::parse(text, Path::new("/")).unwrap_err();
        assert_eq!(&text[span], culprit);
        assert!(actual.starts_with(message), "{actual}");
    }

    #[test]
    fn a_mistake_is_reported_at_its_key_or_value() {
        check_mistake(
            "[format]\nline_width = 80",
            "line_width",
            "unknown key `line_width`; did you mean `line-width`?",
        );
        check_mistake("[format]\nindent-width = 0", "0", "expected a number from 1 to 16");
        check_mistake(
            "[rules]\nunused-varible = 'off'",
            "unused-varible",
            "there is no rule `unused-varible`; did you mean",
        );
        check_mistake(
            "[rules]\nfall-through = 'loud'",
            "'loud'",
            "unknown value `loud`, expected one of",
        );
        check_mistake(
            "[rules]\nsyntax-error = 'off'",
            "syntax-error",
            "`syntax-error` is always an error",
        );
        check_mistake("exclude = ['a', '[b']", "'[b'", "error parsing glob");
        check_mistake("host = 3", "3", "invalid type: integer `3`, expected the path");
        check_mistake("[host]\nlibraries = ['maths']", "['maths']", "unknown library `maths`");
        check_mistake(
            "[host.functions]\nbeep.parms = []",
            "parms",
            "unknown key `parms`; did you mean `params`?",
        );
        check_mistake("encoding = 'klingon'", "'klingon'", "unknown encoding");
        check_mistake(
            "[[overrides]]\nfiles = []\nlanguage = 'lua'",
            "'lua'",
            "unknown language `lua`",
        );
    }
}
