//! Mistakes in the XML itself.

use super::{Report, UiFile, whole_file};
use crate::{
    Level,
    rules::{Category, Example, Rule},
};

pub(crate) static BROKEN_XML: Rule = Rule {
    name: "broken-xml",
    level: Level::Error,
    category: Category::Other,
    summary: "A mistake in a UI file makes AWTK build another window than was meant.",
    explanation: "AWTK's reader does not stop at a mistake. It drops an attribute, or puts widgets \
        inside one that was left open.",
    example: Example::fscript(
        "<window>\n  <label text=\"a\">\n  <button/>\n</window>",
        "<window>\n  <label text=\"a\"/>\n  <button/>\n</window>",
    ),
    check: whole_file,
};

pub(crate) static IRREGULAR_XML: Rule = Rule {
    name: "irregular-xml",
    level: Level::Warning,
    category: Category::Other,
    summary: "A UI file has a mistake that AWTK's reader gets over.",
    explanation: "Other tools refuse the file. A raw `<` or `&` in a value is usual in AWTK, and is \
        not reported.",
    example: Example::fscript("<window><view></veiw></window>", "<window><view></view></window>"),
    check: whole_file,
};

pub(super) fn check(file: &UiFile, report: &mut Report<'_>) {
    for flaw in &file.ui.flaws {
        let rule = if flaw.is_misread { &BROKEN_XML } else { &IRREGULAR_XML };
        report.add(rule, flaw.range, &flaw.message);
    }
}

#[cfg(test)]
mod tests {
    use super::{super::fixture::check, *};

    #[test]
    fn what_is_misread_is_one_error() {
        for marked in [
            "<window><a «text»=\"x/>\n<b name=\"y\" w=\"1\"/></window>",
            "<window><a «text»=\"say \"hi\" now\"/></window>",
            "<window><a «on:click»=\"back() w=\"1\"/></window>",
            "<window><a «text»=x\" w=\"1\"/></window>",
            "<window><«a» w='1'\n<b/></window>",
            "<window><a «v-else»/></window>",
            "<window><view><«a»><b/></view><c/></window>",
            "<window><view><a/></«a»><b/></view></window>",
            "<window>«<!--» <a/></window>",
            "<window><a «/» w='1'></window>",
            "<window><property name='text'>1 «<» 2</property></window>",
        ] {
            check(&BROKEN_XML, marked);
        }
    }

    #[test]
    fn what_is_read_as_meant_is_a_warning() {
        for marked in [
            "<window><a «w»=1 «h» '2'/></window>",
            "<window><view></«veiw»></window>",
            "<«window»><a/>",
            "<window></window></«window»>",
            "<?xml version='1.0'?><window a='1 < 2 && 3'b=''><!-- < --><?x y?></window >",
        ] {
            check(&IRREGULAR_XML, marked);
        }
    }
}
