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

pub fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    print(&(serde_json::to_string_pretty(value)? + "\n"))
}

/// A remark on standard error, which may be closed too.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "note: {text}");
}
