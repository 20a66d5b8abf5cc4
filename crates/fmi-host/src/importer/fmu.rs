//! An FMU that is unpacked and loaded.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::archive::Unpacked;
use super::description::{Description, Interface};
use super::error::LoadError;
use super::library::Library;

/// An FMU with the library of one interface loaded, from which any thread can make instances.
pub struct Fmu {
    pub description: Description,
    pub interface: Interface,
    pub library: Library,
    folder: PathBuf,
    // Last, so that the library is unloaded before its file is deleted.
    unpacked: Option<Unpacked>,
}

impl Fmu {
    /// Loads a .fmu file for co-simulation.
    pub fn open(path: &Path) -> Result<Self, LoadError> {
        Self::load(Unpacked::open(path)?)
    }

    /// Loads the contents of a .fmu file for co-simulation.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::load(Unpacked::new(Cursor::new(bytes))?)
    }

    /// Loads an FMU that is already unpacked, and leaves its folder in place afterwards.
    pub fn from_folder(folder: &Path, interface: Interface) -> Result<Self, LoadError> {
        let folder = std::path::absolute(folder).map_err(|source| LoadError::Unreadable {
            path: folder.to_owned(),
            source,
        })?;
        let description = Description::read(&folder)?;
        let library = Library::open(&Library::find(&folder, description.identifier(interface)?)?)?;
        Ok(Self {
            description,
            interface,
            library,
            folder,
            unpacked: None,
        })
    }

    fn load(unpacked: Unpacked) -> Result<Self, LoadError> {
        let mut fmu = Self::from_folder(unpacked.folder(), Interface::CoSimulation)?;
        fmu.unpacked = Some(unpacked);
        Ok(fmu)
    }

    pub(super) fn resource_uri(&self) -> String {
        file_uri(&self.folder.join("resources").to_string_lossy())
    }
}

fn file_uri(path: &str) -> String {
    let mut uri = String::from("file:///");
    for byte in path.trim_start_matches('/').bytes() {
        match byte {
            b'\\' if cfg!(windows) => uri.push('/'),
            _ if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) => {
                uri.push(byte.into());
            }
            _ => uri += &format!("%{byte:02X}"),
        }
    }
    uri
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_resource_path_is_percent_encoded() {
        assert_eq!(super::file_uri("/a b/é#"), "file:///a%20b/%C3%A9%23");
        assert_eq!(super::file_uri("C:/Temp"), "file:///C:/Temp");
    }
}
