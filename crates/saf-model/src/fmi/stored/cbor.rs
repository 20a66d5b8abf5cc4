//! Entries as CBOR (RFC 8949).

use minicbor::data::Type;
use minicbor::decode::Error;
use minicbor::{Decoder, Encoder};

use super::entries::{Entries, Entry};

/// Deeper values are refused, so that reading cannot overflow the host's stack.
const DEEPEST: usize = 16;
/// Longer names are refused, so that nesting cannot multiply a state's size.
const LONGEST_NAME: usize = 200;

/// One map from names to texts and arrays of numbers.
pub fn write(entries: &Entries) -> Result<Vec<u8>, String> {
    let mut encoder = Encoder::new(Vec::new());
    let mut encode = || {
        encoder.map(entries.0.len() as u64)?;
        for (name, entry) in &entries.0 {
            encoder.str(name)?;
            match entry {
                Entry::Text(text) => encoder.str(text)?,
                Entry::Numbers(numbers) => encoder.encode(numbers)?,
            };
        }
        Ok(())
    };
    encode().map_err(|error: minicbor::encode::Error<_>| error.to_string())?;
    Ok(encoder.into_writer())
}

/// Reads each of the maps that follow one another in `bytes`.
///
/// A nested value is named by its keys and indices, joined by dots. Arrays that hold only numbers,
/// however nested, become one entry. False and true are 0 and 1, and null is no number.
pub fn read(bytes: &[u8]) -> Result<Vec<Entries>, String> {
    let (mut decoder, mut maps) = (Decoder::new(bytes), Vec::new());
    while decoder.position() < bytes.len() {
        let mut entries = Entries::default();
        read_value(&mut decoder, "", 0, &mut entries).map_err(|error| error.to_string())?;
        maps.push(entries);
    }
    Ok(maps)
}

fn read_value(
    decoder: &mut Decoder,
    name: &str,
    depth: usize,
    entries: &mut Entries,
) -> Result<(), Error> {
    if depth > DEEPEST || name.len() > LONGEST_NAME {
        return Err(Error::message("it is nested too deeply"));
    }
    let (start, mut numbers) = (decoder.position(), Vec::new());
    if read_numbers(decoder, depth, &mut numbers).is_ok() {
        entries.set_numbers(name, &numbers);
        return Ok(());
    }
    decoder.set_position(start);
    let inner = |key: &str| match name {
        "" => key.to_owned(),
        _ => format!("{name}.{key}"),
    };
    match decoder.datatype()? {
        Type::String => entries.set_text(name, decoder.str()?),
        Type::Array => {
            for index in 0..definite(decoder.array()?)? {
                read_value(decoder, &inner(&index.to_string()), depth + 1, entries)?;
            }
        }
        _ => {
            for _ in 0..definite(decoder.map()?)? {
                let key = decoder.str()?;
                read_value(decoder, &inner(key), depth + 1, entries)?;
            }
        }
    }
    Ok(())
}

fn read_numbers(decoder: &mut Decoder, depth: usize, numbers: &mut Vec<f64>) -> Result<(), Error> {
    match decoder.datatype()? {
        Type::Null => decoder.null()?,
        Type::Bool => numbers.push(u8::from(decoder.bool()?).into()),
        Type::F32 | Type::F64 => numbers.push(decoder.f64()?),
        Type::Array if depth < DEEPEST => {
            for _ in 0..definite(decoder.array()?)? {
                read_numbers(decoder, depth + 1, numbers)?;
            }
        }
        _ => numbers.push(decoder.i64()? as f64),
    }
    Ok(())
}

fn definite(length: Option<u64>) -> Result<u64, Error> {
    length.ok_or_else(|| Error::message("a length is missing"))
}
