//! The name of a namespace, which must be a URI reference (RFC 3986, section 4.1).

pub fn is_uri(text: &str) -> bool {
    let (text, fragment) = text.split_once('#').unwrap_or((text, ""));
    let (text, query) = text.split_once('?').unwrap_or((text, ""));
    let text = match text.split_once(':') {
        Some((scheme, rest)) if is_scheme(scheme) => rest,
        Some((before, _)) if !before.contains('/') => return false,
        _ => text,
    };
    let (authority, path) = match text.strip_prefix("//") {
        Some(rest) => rest.split_once('/').unwrap_or((rest, "")),
        None => ("", text),
    };
    let is_path = |part| consists_of(part, ":@/?");
    is_authority(authority) && [path, query, fragment].into_iter().all(is_path)
}

fn is_scheme(text: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    text.starts_with(|first: char| first.is_ascii_alphabetic()) && text.bytes().all(is_allowed)
}

fn is_authority(text: &str) -> bool {
    let (user, place) = text.split_once('@').unwrap_or(("", text));
    let bracketed = place.strip_prefix('[').and_then(|it| it.split_once(']'));
    let (host, port) = bracketed.unwrap_or(place.split_at(place.find(':').unwrap_or(place.len())));
    let is_port = |digits: &str| !digits.starts_with('+') && digits.parse::<u16>().is_ok();
    consists_of(user, ":")
        && consists_of(host, ":")
        && (port.is_empty() || port.strip_prefix(':').is_some_and(is_port))
}

/// Whether `text` holds only escapes, the characters that any part may hold, and `others`.
fn consists_of(text: &str, others: &str) -> bool {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-._~!$&'()*+,;=%".contains(it);
    let is_escape = |rest: &str| rest.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2;
    text.chars().all(|it| is_plain(it) || others.contains(it))
        && text.split('%').skip(1).all(is_escape)
}
