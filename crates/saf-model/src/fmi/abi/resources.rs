//! Finds the preset of a scenario's FMU, from the URI that the importer gives for its resources.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use crate::fmi::{LARGEST_PRESET, PRESET_FILE};

pub fn read_preset(uri: &[u8]) -> Option<String> {
    // Some importers leave the path unencoded, and some name the folder above.
    let path = path_of(uri);
    let folders = [percent_decoded(&path), path].map(native);
    let mut files = (folders.iter()).flat_map(|it| [it.clone(), it.join("resources")]);
    let file = files.find_map(|folder| File::open(folder.join(PRESET_FILE)).ok())?;
    let mut text = String::new();
    let read = file.take(LARGEST_PRESET as u64).read_to_string(&mut text);
    read.ok().map(|_| text)
}

/// Takes `file:/a`, `file:///a`, `file://localhost/a`, `file:///C:/a`, `file://server/a` on
/// Windows, and a bare path.
fn path_of(uri: &[u8]) -> Vec<u8> {
    let Some((_, rest)) =
        (uri.split_at_checked(5)).filter(|it| it.0.eq_ignore_ascii_case(b"file:"))
    else {
        return uri.into();
    };
    let rest = rest.strip_prefix(b"//localhost/").unwrap_or(rest);
    let path = &rest[rest.iter().take_while(|&&byte| byte == b'/').count()..];
    let has_drive = path.get(1) == Some(&b':') || path.get(1..3) == Some(b"%3");
    let root: &[u8] = match (cfg!(windows), has_drive) {
        (true, true) => b"",
        (true, false) => b"//",
        (false, _) => b"/",
    };
    [root, path].concat()
}

fn percent_decoded(mut text: &[u8]) -> Vec<u8> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::new();
    while let [first, rest @ ..] = text {
        text = rest;
        if let (b'%', [high, low, after @ ..]) = (first, rest)
            && let (Some(high), Some(low)) = (digit(high), digit(low))
        {
            bytes.push((16 * high + low) as u8);
            text = after;
        } else {
            bytes.push(*first);
        }
    }
    bytes
}

fn native(path: Vec<u8>) -> PathBuf {
    #[cfg(unix)]
    let path: std::ffi::OsString = std::os::unix::ffi::OsStringExt::from_vec(path);
    #[cfg(not(unix))]
    let path = String::from_utf8_lossy(&path).into_owned();
    path.into()
}
