//! Plain text in groups of lines.

/// The groups, with an empty line between them.
pub fn paragraphs(parts: &[Vec<String>]) -> String {
    let filled = parts.iter().filter(|lines| !lines.is_empty());
    let texts: Vec<_> = filled.map(|lines| lines.join("\n") + "\n").collect();
    texts.join("\n")
}

pub fn warning_lines(warnings: &[String]) -> Vec<String> {
    let line = |warning| format!("Note: {warning}");
    warnings.iter().map(line).collect()
}
