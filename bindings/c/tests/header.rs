//! The header is what cbindgen makes of the source. `HARDYZ_WRITE_HEADER=1` rewrites it.

use std::path::Path;

#[test]
fn the_header_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let builder =
        cbindgen::Builder::new().with_config(cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap());
    let mut header = Vec::new();
    builder.with_src(root.join("src/lib.rs")).generate().unwrap().write(&mut header);
    // The contracts for Rust's readers say again what the top of the header says once.
    let lines = String::from_utf8(header).unwrap();
    let lines =
        lines.lines().filter(|line| !["//", "// # Safety", "// See the crate's contract."].contains(&line.trim()));
    let header = lines.map(|line| format!("{line}\n")).collect::<String>();
    let path = root.join("include/hardyz.h");
    if std::env::var_os("HARDYZ_WRITE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), header);
}
