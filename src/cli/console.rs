//! Standard output.

use std::io::{self, ErrorKind, Write};

/// Prints `text` as it is. A reader that has closed the pipe is no error.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// A command's result. The Python package sets `SAF_JSON_WITH_TEXT`, and gets the text within the JSON.
pub fn show(
    is_json: bool,
    json: &impl serde::Serialize,
    text: impl FnOnce() -> String,
) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct WithText<T> {
        json: T,
        text: String,
    }
    match (is_json, std::env::var_os("SAF_JSON_WITH_TEXT")) {
        (false, _) => print(&text()),
        (true, None) => print_json(json),
        (true, Some(_)) => print_json(&WithText { json, text: text() }),
    }
}

fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    print(&(serde_json::to_string_pretty(value)? + "\n"))
}

/// A remark on standard error, which may be closed too.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "note: {text}");
}
