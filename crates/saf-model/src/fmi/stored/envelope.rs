//! The header around a stored state, the same in every format.

const MAGIC: [u8; 8] = *b"SAFSTATE";
/// The format that is written. All from 1 on are read.
const FORMAT: u32 = 2;

/// The magic, then the format, the body's length and its CRC-32, each a little-endian `u32`.
const HEADER_LENGTH: usize = MAGIC.len() + 12;
/// In bytes. The longest real state has about a tenth of this.
const LONGEST_BODY: usize = 1 << 20;

pub fn seal(body: &[u8]) -> Vec<u8> {
    let fields = [FORMAT, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [&MAGIC, fields.as_flattened(), body].concat()
}

/// The format and the body.
pub fn open(bytes: &[u8]) -> Result<(u32, &[u8]), String> {
    let Some((header, body)) = bytes.split_first_chunk::<HEADER_LENGTH>() else {
        return Err(damaged("it is cut short"));
    };
    let (magic, fields) = header.split_at(MAGIC.len());
    let field = |index: usize| u32::from_le_bytes([0, 1, 2, 3].map(|at| fields[4 * index + at]));
    let [format, length, checksum] = [0, 1, 2].map(field);
    if magic != MAGIC {
        Err(damaged("it does not begin as a state of these FMUs does"))
    } else if !(1..=FORMAT).contains(&format) {
        Err(format!(
            "the state has format {format}, and this FMU reads formats 1 to {FORMAT}; it is \
             damaged, or needs a newer release"
        ))
    } else if body.len() != length as usize {
        let expected = u64::from(length) + HEADER_LENGTH as u64;
        let actual = bytes.len();
        Err(damaged(format!("it has {actual} bytes, not {expected}")))
    } else if body.len() > LONGEST_BODY {
        Err(damaged(format!("it has over {LONGEST_BODY} bytes")))
    } else if crc32fast::hash(body) != checksum {
        Err(damaged("its checksum is wrong"))
    } else {
        Ok((format, body))
    }
}

pub fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the state is damaged: {cause}; pass exactly what fmi2SerializeFMUstate wrote")
}
