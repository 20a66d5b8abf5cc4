//! A site's cables and transformers as text, such as `Dyn11 from=1 to=2 ratio=0.036 inductance=3e-5`.
//!
//! An entry is `cable` or a vector group, and then words as in [`element_text`](super::element_text).

use super::entry_text::{entries, read_words, word_for};
use super::link::{KEYS, Link};
use super::topology::MOST_LINKS;

const BARE: Link = Link::cable([0, 0], 0.0, 0.0);

/// The text that [`read`] reads back exactly.
pub fn print(links: impl Iterator<Item = Link>) -> String {
    let entry = |link: Link| {
        let first = link.group.map_or("cable".into(), |it| it.to_string());
        let values = KEYS.iter().zip(link.values()).zip(BARE.values());
        let given = values.filter(|((_, value), default)| value != default);
        given.fold(first, |text, ((key, value), _)| {
            text + &word_for(key, value)
        })
    };
    Vec::from_iter(links.map(entry)).join("; ")
}

/// Without allocating.
pub fn read(text: &str) -> Result<impl Iterator<Item = Link> + Clone, String> {
    let links = entries(text, parse_entry)?;
    match links.clone().count() > MOST_LINKS {
        true => Err(format!(
            "a site has at most {MOST_LINKS} cables and transformers; merge those in series"
        )),
        false => Ok(links),
    }
}

fn parse_entry(entry: &str) -> Result<Link, String> {
    let (mut words, mut link) = (entry.split_whitespace(), BARE);
    let first = words.next().unwrap_or_default();
    if first != "cable" {
        link.group = Some(first.parse().map_err(|remedy| {
            format!("\"{first:.40}\" is neither cable nor a vector group; {remedy}")
        })?);
    }
    read_words(first, words, KEYS.iter(), |key, value| link.set(key, value))?;
    match link {
        Link { buses: [a, b], .. } if a == b => Err(format!(
            "give the {first} two different buses, as in from=1 to=2"
        )),
        Link {
            group: None, ratio, ..
        } if ratio != 1.0 => {
            Err("a cable has no ratio; write a vector group, such as Dyn11, in its place".into())
        }
        _ => Ok(link),
    }
}
