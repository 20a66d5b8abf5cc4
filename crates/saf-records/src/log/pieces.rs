//! The pieces of a log's column names, and what each says by itself.

use crate::channels::ChannelKind;
use crate::vocabulary::{self, is_among};

/// Words for an order that only a log's names use: short forms, and ordinals' endings.
const ORDER_MARKS: [&str; 11] = [
    "har", "arm", "hd", "ihd", "hg", "hh", "th", "rd", "nd", "st", "ord",
];
const FILLERS: [&str; 19] = [
    "of",
    "de",
    "du",
    "en",
    "di",
    "da",
    "der",
    "n",
    "ln",
    "true",
    "value",
    "level",
    "mag*",
    "amplitude",
    "content",
    "no",
    "classic",
    "klassisch",
    "klasick*",
];

/// The one to prefer comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Statistic {
    Average,
    Maximum,
    Minimum,
}

/// The text without its percent sign and what that refers to, and the latter.
pub fn cut_percent(text: &str) -> (String, Option<String>) {
    let Some((before, after)) = text.split_once('%') else {
        return (text.to_owned(), None);
    };
    let is_bracketed = before.trim_end().ends_with(['(', '[']);
    let end = match is_bracketed {
        true => after.find([')', ']']).unwrap_or(after.len()),
        false if before.is_empty() => after.len(),
        false => after
            .find(|it: char| !it.is_alphanumeric())
            .unwrap_or(after.len()),
    };
    let basis = after[..end].to_lowercase();
    let basis = basis
        .trim()
        .trim_start_matches("of ")
        .trim_start_matches("the ");
    match is_bracketed
        || before.is_empty() && basis.len() <= 4
        || is_among(basis, &["f", "r", "fund*", "rms", "h1"])
    {
        true => (
            format!("{before} {}", &after[end..]),
            Some(basis.to_owned()),
        ),
        false => (format!("{before} {after}"), Some(String::new())),
    }
}

/// With one label for a pair of phases: `U L1-L2` gives `U L12`, and `V A-B` gives `V AB`.
pub fn with_pairs_joined(name: &str) -> String {
    let mut name = name.to_owned();
    if !name.contains('-') && name.matches('L').count() < 2 {
        return name;
    }
    for (first, second, joined) in [
        (0, 1, [0, 1]),
        (1, 2, [1, 2]),
        (2, 0, [2, 0]),
        (0, 2, [2, 0]),
    ] {
        for (mark, labels) in [
            ("L", ["1", "2", "3"]),
            ("U", ["1", "2", "3"]),
            ("V", ["1", "2", "3"]),
            ("", ["A", "B", "C"]),
            ("", ["a", "b", "c"]),
        ] {
            let whole = format!("{mark}{}{}", labels[joined[0]], labels[joined[1]]);
            let between = ["-".to_owned(), format!("-{mark}"), mark.to_owned()];
            for between in between.iter().filter(|it| !it.is_empty()) {
                name = name.replace(
                    &format!("{mark}{}{between}{}", labels[first], labels[second]),
                    &whole,
                );
            }
        }
    }
    name
}

/// `har05V1Avg [kV]` gives har, 5, v, 1, avg and v.
pub fn pieces(name: &str) -> Vec<String> {
    let script = |letter: char| (letter.is_ascii_digit(), letter > '\u{2e80}');
    let mut pieces: Vec<String> = Vec::new();
    let mut last = ' ';
    for letter in name.chars() {
        let is_hump = letter.is_uppercase()
            && last.is_lowercase()
            && pieces.last().is_some_and(|it| it.len() > 1);
        if letter.is_alphanumeric() {
            match pieces.last_mut() {
                Some(piece)
                    if last.is_alphanumeric() && script(last) == script(letter) && !is_hump =>
                {
                    piece.extend(letter.to_lowercase())
                }
                _ => pieces.push(letter.to_lowercase().collect()),
            }
        }
        last = letter;
    }
    let plain = |piece: String| match (piece.parse::<usize>(), piece.as_str()) {
        (Ok(number), _) => number.to_string(),
        (_, "ka" | "ma" | "kv" | "mv") => piece[1..].to_owned(),
        _ => piece,
    };
    pieces.into_iter().map(plain).collect()
}

/// What a short form such as `I`, `Ih`, `IL`, `Vrms`, `Ia` or `THDi` measures.
pub fn symbol(piece: &str) -> Option<ChannelKind> {
    let heads = ["thd", "harm", "h"]
        .iter()
        .fold(piece, |it, head| it.strip_prefix(head).unwrap_or(it));
    let (letter, tail) = heads.split_at_checked(1)?;
    let tails = [
        "", "l", "h", "hl", "lh", "harm", "rms", "eff", "thd", "fund", "fnd", "a", "b", "c",
    ];
    match letter {
        _ if !tails.contains(&tail) => None,
        "i" | "a" => Some(ChannelKind::Current),
        "u" | "v" => Some(ChannelKind::Voltage),
        _ => None,
    }
}

pub fn marks_order(piece: &str) -> bool {
    let is_short = symbol(piece).is_some() && piece.contains('h') && !piece.contains("thd");
    is_short || is_among(piece, vocabulary::ORDER) || ORDER_MARKS.contains(&piece)
}

pub fn statistic_of(piece: &str) -> Option<Statistic> {
    let all = [
        (vocabulary::AVERAGE, Statistic::Average),
        (vocabulary::MAXIMUM, Statistic::Maximum),
        (vocabulary::MINIMUM, Statistic::Minimum),
    ];
    all.into_iter()
        .find(|(wanted, _)| is_among(piece, wanted))
        .map(|it| it.1)
}

/// Whether a piece is understood in the name of a power. In "active current" it is not.
pub fn is_of_power(piece: &str) -> bool {
    [vocabulary::ACTIVE, vocabulary::REACTIVE, vocabulary::POWER]
        .iter()
        .any(|it| is_among(piece, it))
}

/// Whether a piece says something that is understood, apart from a statistic.
pub fn is_known(piece: &str) -> bool {
    let lists = [
        vocabulary::CURRENT,
        vocabulary::VOLTAGE,
        vocabulary::FUNDAMENTAL,
        vocabulary::ANGLE,
        vocabulary::PHASE,
        vocabulary::PERCENT,
        vocabulary::RMS,
        &FILLERS,
        &[
            "thd*", "cos*", "dpf", "freq*", "fréq*", "frek*", "frec*", "f", "hz", "rad", "а", "в",
        ],
    ];
    marks_order(piece) || symbol(piece).is_some() || lists.iter().any(|list| is_among(piece, list))
}
