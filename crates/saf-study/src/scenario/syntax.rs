//! TOML as people type it: what a word processor did is undone, and other slips get a remedy.

use toml::Table;

#[derive(Debug)]
pub struct Slip {
    pub line: usize,
    pub cause: String,
}

/// The table, and the text that it was read from.
pub fn parse(text: &str) -> Result<(String, Table), Slip> {
    if let Ok(table) = text.parse() {
        return Ok((text.to_owned(), table));
    }
    let text: String = text.chars().filter_map(as_typed).collect();
    match text.parse::<Table>() {
        Ok(table) => Ok((text, table)),
        Err(error) => {
            let before = text.get(..error.span().map_or(0, |span| span.start));
            let index = before.unwrap_or("").matches('\n').count();
            let line = text.lines().nth(index).unwrap_or("").trim();
            let cause = remedy(line).unwrap_or(error.message().trim());
            let shown: String = line.chars().filter(|c| !c.is_control()).take(100).collect();
            Err(Slip {
                line: index + 1,
                cause: format!("{cause}\n    {shown}"),
            })
        }
    }
}

fn as_typed(character: char) -> Option<char> {
    match character {
        '“' | '”' | '„' => Some('"'),
        '‘' | '’' => Some('\''),
        '−' | '–' => Some('-'),
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{200b}' | '\u{feff}' => None,
        other => Some(other),
    }
}

fn remedy(line: &str) -> Option<&'static str> {
    let code = line.split('#').next()?.trim();
    let (_, value) = code.split_once('=')?;
    let value = value.trim();
    if value.parse::<toml::Value>().is_ok() {
        return None;
    }
    let is_number = value.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let has_comma = value
        .as_bytes()
        .windows(3)
        .any(|bytes| bytes[0].is_ascii_digit() && bytes[1] == b',' && bytes[2].is_ascii_digit());
    Some(if value.starts_with('"') && value.contains('\\') {
        "a backslash in double quotes starts an escape; write the path with / or in single quotes"
    } else if has_comma && !value.contains(['[', '"']) {
        "a number takes a decimal point and no comma, as in 3.3e-3 or 20000; a list of orders \
         takes quotes, as in \"5,7\""
    } else if is_number && value.parse::<f64>().is_ok() {
        "a number needs a digit on both sides of its point and no leading zero, as in 0.5 or 2.0"
    } else if value.ends_with(';') {
        "a line takes no semicolon at its end"
    } else if is_number && value.ends_with(char::is_alphabetic) {
        "a value with a unit takes quotes, as in \"3.3 mH\""
    } else if value.starts_with(char::is_alphabetic) {
        "text takes quotes, as in \"auto\"; a switch is 0 or 1"
    } else {
        return None;
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn curly_quotes_and_hard_spaces_read_as_plain_ones() {
        let (_, table) = parse("a\u{a0}= “auto”\nb = −3").unwrap();
        assert_eq!(table, "a = 'auto'\nb = -3".parse().unwrap());
    }

    #[test]
    fn a_slip_gets_its_line_and_a_remedy() {
        for (line, remedy) in [
            ("a = 3,3e-3", "decimal point"),
            ("a = { max = 0,5 }", "decimal point"),
            ("a = 3.3 mH", "\"3.3 mH\""),
            ("a = .5", "digit on both sides"),
            ("a = auto", "text takes quotes"),
            ("a = \"C:\\data\\x.csv\"", "single quotes"),
            ("version = 2", "duplicate"),
        ] {
            let refusal = parse(&format!("version = 1\n{line}\n")).unwrap_err();
            assert!(
                refusal.line == 2 && refusal.cause.contains(remedy),
                "{refusal:?}"
            );
        }
    }
}
