//! Compiles the importer's variadic callback, which is the program's only C.

fn main() {
    let source = "src/importer/logger.c";
    println!("cargo::rerun-if-changed={source}");
    cc::Build::new().file(source).compile("saf_logger");
}
