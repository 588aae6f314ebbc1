//! Users' text: one spelling for what looks the same, and suggestions for misspellings.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Composes the text (NFC), makes all spaces but the tab plain, makes all line ends `\n`, and
/// drops invisible characters that editors leave behind.
pub(crate) fn clean(text: &str) -> Cow<'_, str> {
    if is_plainly_clean(text) {
        return Cow::Borrowed(text);
    }
    let unified = text.replace("\r\n", "\n");
    let visible = unified.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{ad}'));
    let plain = visible.map(|c| match c {
        '\r' | '\n' | '\u{2028}' | '\u{2029}' => '\n',
        c if c != '\t' && c.is_whitespace() => ' ',
        c => c,
    });
    Cow::Owned(plain.nfc().collect())
}

/// A quick test for most Latin text: nothing from U+0300 on, and no odd space or control.
pub(crate) fn is_plainly_clean(text: &str) -> bool {
    !text.bytes().fold(false, |odd, b| odd | (b >= 0xcc) | (b == 0xc2) | (0x0b..=0x0d).contains(&b))
}

/// "did you mean `x`?" for the known name nearest to `name`, if one is near.
pub(crate) fn did_you_mean(
    name: &str,
    known: impl IntoIterator<Item = impl AsRef<str>>,
) -> Option<String> {
    let lower = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).min(3);
    let near = known.into_iter().filter_map(|other| {
        let other = other.as_ref();
        let comparable = other != name && other.len().abs_diff(name.len()) < 12;
        let distance = comparable.then(|| strsim::osa_distance(&lower, &other.to_lowercase()))?;
        (distance <= tolerance).then(|| (distance, other.to_owned()))
    });
    near.min().map(|(_, nearest)| format!("did you mean `{nearest}`?"))
}

/// The start of a text that may be too long to quote in a message.
pub(crate) fn excerpt(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(60) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}
