//! Text files as people save them.
//!
//! A byte-order mark or the pattern of zero bytes tells UTF-16 and UTF-32. Any other line is
//! UTF-8 where it is valid as that, and in a code page where it is not. Lines may end in LF,
//! CR LF or CR.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BLOCK_BYTES: usize = 1 << 16;
const LONGEST_LINE_BYTES: usize = 1 << 20;

/// Why a file gave no text. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("this is a folder; name a file in it")]
    Folder,
    #[error("this is {0}, not text; save or unpack it as a plain text file")]
    NotText(&'static str),
    #[error("line {0} holds zero bytes: the file is damaged or is not text")]
    ZeroBytes(u64),
    #[error("line {0} is longer than 1 MiB: the file is damaged or is not text")]
    LongLine(u64),
    #[error("the file holds more than the limit of {0} bytes of text")]
    TooLarge(usize),
}

/// Reads a whole file of at most `limit` bytes of text. Every line of the result ends in LF.
pub fn read_to_string(path: &Path, limit: usize) -> Result<String, TextError> {
    let mut lines = Lines::open(path, None)?;
    // A few accents in a comment are too little to tell a code page by.
    lines.guessed = Some(WINDOWS_1252);
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        if text.len() + line.text.len() > limit {
            return Err(TextError::TooLarge(limit));
        }
        text.push_str(line.text);
        text.push('\n');
    }
    Ok(text)
}

/// A user's text for a message: in quotes, short, and without control characters.
pub fn quote(text: &str) -> String {
    let plain = |letter: char| if letter.is_control() { ' ' } else { letter };
    let mut shown: String = text.trim().chars().map(plain).take(41).collect();
    if shown.chars().count() > 40 {
        shown.pop();
        shown.push('…');
    }
    format!("\"{shown}\"")
}

pub struct Line<'a> {
    /// Counted from 1.
    pub number: u64,
    pub text: &'a str,
}

/// The lines of a file of any size, in constant memory.
pub struct Lines {
    source: Box<dyn Read>,
    form: Form,
    /// The code page of the lines that are not UTF-8, once there was one.
    guessed: Option<&'static Encoding>,
    /// Text that has been read, in UTF-8 or a code page; what lies before `start` is used up.
    pending: Vec<u8>,
    start: usize,
    exhausted: bool,
    recoded: String,
    number: u64,
}

enum Form {
    Bytes,
    /// UTF-16, or the encoding that the user named.
    Decoded(Decoder),
    Utf32(fn([u8; 4]) -> u32),
}

impl Lines {
    /// Without an `encoding`, it is found from the bytes.
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Self, TextError> {
        if path.is_dir() {
            return Err(TextError::Folder);
        }
        Self::new(File::open(path)?, encoding)
    }

    pub fn new(
        mut source: impl Read + 'static,
        encoding: Option<&'static Encoding>,
    ) -> Result<Self, TextError> {
        let block = read_block(&mut source)?;
        let marked = Form::of(&block)?;
        let mut lines = Self {
            source: Box::new(source),
            form: encoding.map_or(marked, |named| Form::Decoded(named.new_decoder())),
            guessed: None,
            pending: Vec::new(),
            start: 0,
            exhausted: false,
            recoded: String::new(),
            number: 0,
        };
        lines.append(&block);
        while lines.pending[lines.start..].starts_with("\u{feff}".as_bytes()) {
            lines.start += 3;
        }
        Ok(lines)
    }

    pub(crate) fn next(&mut self) -> Result<Option<Line<'_>>, TextError> {
        let (length, ending) = self.find_line_end()?;
        let ahead = &self.pending[self.start..];
        let mut bytes = &ahead[..length];
        self.start += length + ending;
        // DOS programs and old recorders close a file with Ctrl-Z.
        while let [rest @ .., 0x1a] = bytes {
            bytes = rest;
        }
        if bytes.is_empty() && ending == 0 {
            return Ok(None);
        }
        self.number += 1;
        let text = std::str::from_utf8(bytes).unwrap_or_else(|_| {
            let code_page = self.guessed.get_or_insert_with(|| guess_code_page(ahead));
            self.recoded = code_page.decode_without_bom_handling(bytes).0.into();
            &self.recoded
        });
        Ok(Some(Line {
            number: self.number,
            text,
        }))
    }

    /// The name of the code page that was guessed, unless that is the Western one.
    pub fn foreign_code_page(&self) -> Option<&'static str> {
        let foreign = self.guessed.filter(|guessed| *guessed != WINDOWS_1252);
        foreign.map(Encoding::name)
    }

    /// The lengths of the next line and of its line end.
    fn find_line_end(&mut self) -> Result<(usize, usize), TextError> {
        loop {
            let rest = &self.pending[self.start..];
            let end = memchr::memchr3(b'\n', b'\r', 0, rest).unwrap_or(rest.len());
            if end > LONGEST_LINE_BYTES {
                return Err(TextError::LongLine(self.number + 1));
            }
            match rest[end..] {
                [0, ..] => return Err(TextError::ZeroBytes(self.number + 1)),
                [b'\n', ..] => return Ok((end, 1)),
                [b'\r', b'\n', ..] => return Ok((end, 2)),
                // What a Windows program makes of CR LF when it writes in text mode.
                [b'\r', b'\r', b'\n', ..] => return Ok((end, 3)),
                [] if self.exhausted => return Ok((end, 0)),
                _ if self.exhausted || rest.len() - end >= 3 => return Ok((end, 1)),
                _ => {}
            }
            self.pending.drain(..self.start);
            self.start = 0;
            let block = read_block(&mut self.source)?;
            self.append(&block);
        }
    }

    fn append(&mut self, block: &[u8]) {
        self.exhausted = block.len() < BLOCK_BYTES;
        match &mut self.form {
            Form::Bytes => self.pending.extend_from_slice(block),
            Form::Decoded(decoder) => {
                // A byte takes at most three in UTF-8, so the block always fits.
                let mut text = String::with_capacity(3 * block.len() + 16);
                let _ = decoder.decode_to_string(block, &mut text, self.exhausted);
                self.pending.extend_from_slice(text.as_bytes());
            }
            Form::Utf32(code) => {
                let character = |unit: &[u8; 4]| char::from_u32(code(*unit)).unwrap_or('\u{fffd}');
                let text: String = block.as_chunks().0.iter().map(character).collect();
                self.pending.extend_from_slice(text.as_bytes());
            }
        }
    }
}

impl Form {
    fn of(start: &[u8]) -> Result<Self, TextError> {
        Ok(match start {
            [b'P', b'K', 3, 4, ..] => return Err(TextError::NotText("a workbook or zip archive")),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => return Err(TextError::NotText("an Office document")),
            [0x1f, 0x8b, ..] => return Err(TextError::NotText("a gzip archive")),
            [b'%', b'P', b'D', b'F', ..] => return Err(TextError::NotText("a PDF document")),
            [0xff, 0xfe, 0, 0, ..] => Self::Utf32(u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] => Self::Utf32(u32::from_be_bytes),
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => {
                Self::Decoded(UTF_16LE.new_decoder_without_bom_handling())
            }
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => {
                Self::Decoded(UTF_16BE.new_decoder_without_bom_handling())
            }
            _ => Self::Bytes,
        })
    }
}

fn guess_code_page(text: &[u8]) -> &'static Encoding {
    // With the letter after it, each of °, ±, ², ³, µ and º is also an East Asian character.
    let is_western = |byte: &u8| matches!(byte, 0..=0x7f | 0xb0..=0xb3 | 0xb5 | 0xba | 0xa0);
    if text.iter().all(is_western) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// A full block, or less at the end of the source.
fn read_block(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut block = Vec::with_capacity(BLOCK_BYTES);
    source.take(BLOCK_BYTES as u64).read_to_end(&mut block)?;
    Ok(block)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines_of(bytes: &[u8]) -> Result<Vec<String>, TextError> {
        let mut lines = Lines::new(io::Cursor::new(bytes.to_vec()), None)?;
        let mut all = Vec::new();
        while let Some(line) = lines.next()? {
            all.push(line.text.to_owned());
        }
        Ok(all)
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines_across_blocks() {
        let expected: Vec<_> = (0..20_000).map(|row| format!("{row} µs Größe €")).collect();
        for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
            let plain = expected.join(ending);
            let mut forms = vec![WINDOWS_1252.encode(&plain).0.into_owned()];
            let marked = format!("\u{feff}{plain}{ending}\u{1a}");
            for text in [&plain, &marked] {
                forms.push(text.clone().into_bytes());
                forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            }
            let wide = marked.chars().map(u32::from);
            forms.push(wide.flat_map(u32::to_le_bytes).collect());
            for form in forms {
                assert!(lines_of(&form).unwrap() == expected);
            }
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let reason = |bytes: &[u8]| lines_of(bytes).unwrap_err().to_string();
        assert!(reason(b"PK\x03\x04...").contains("workbook"));
        assert!(reason(b"one\ntwo\0\0\0").contains("line 2 holds zero bytes"));
        assert!(reason(&vec![b'x'; 3 << 20]).contains("line 1 is longer"));
    }
}
