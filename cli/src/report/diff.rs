//! A unified diff of the bytes of a file, which `patch` and `git apply` take.

use std::{
    path::{MAIN_SEPARATOR, Path},
    time::{Duration, Instant},
};

use similar::{Algorithm, ChangeTag, udiff::UnifiedHunkHeader};

const CONTEXT_LINES: usize = 3;

pub(crate) fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let (old, new) = (lines(old), lines(new));
    // Past the deadline the diff is still right, only longer than it could be.
    let deadline = Instant::now() + Duration::from_secs(1);
    let steps = similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline));
    let name = header_name(&super::real_path(path));
    let mut out = format!("--- {name}\n+++ {name}\n").into_bytes();
    for hunk in similar::group_diff_ops(steps, CONTEXT_LINES) {
        out.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk.iter().flat_map(|step| step.iter_changes(&old, &new)) {
            out.push(match change.tag() {
                ChangeTag::Equal => b' ',
                ChangeTag::Delete => b'-',
                ChangeTag::Insert => b'+',
            });
            out.extend(change.value());
            if !change.value().ends_with(b"\n") {
                out.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    out
}

/// To `patch`, nothing but a line feed ends a line.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

/// A name with a space ends at a tab, and one with anything odder is quoted as in C.
fn header_name(path: &Path) -> String {
    let with_slashes = |&byte: &u8| if char::from(byte) == MAIN_SEPARATOR { b'/' } else { byte };
    let bytes: Vec<u8> = path.as_os_str().as_encoded_bytes().iter().map(with_slashes).collect();
    let is_odd = |c: char| c.is_control() || matches!(c, '"' | '\\');
    if let Ok(name) = str::from_utf8(&bytes)
        && !name.contains(is_odd)
        && name.trim() == name
    {
        return if name.contains(' ') { format!("{name}\t") } else { name.to_owned() };
    }
    let escaped = |&byte: &u8| match char::from(byte) {
        c if c.is_ascii() && !is_odd(c) => c.to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().map(escaped).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_written_as_patch_reads_them() {
        let name = |path| header_name(Path::new(path));
        assert_eq!(name("温/a.zs"), "温/a.zs");
        assert_eq!(name("a b.zs"), "a b.zs\t");
        assert_eq!(name("a\n\"b.zs"), r#""a\012\042b.zs""#);
    }

    #[test]
    fn a_lone_carriage_return_ends_no_line() {
        assert_eq!(
            unified(Path::new("f"), b"a\rb\nc", b"a\rb\nc\n"),
            b"--- f\n+++ f\n@@ -1,2 +1,2 @@\n a\rb\n-c\n\\ No newline at end of file\n+c\n"
        );
    }
}
