//! Turns each built-in library's TOML into JSON, which every start of mote reads faster.

use std::{env, error::Error, fs, path::Path};

fn convert(source: &Path, target: &Path) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(target)?;
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let (source, target) = (entry.path(), target.join(entry.file_name()));
        if source.is_dir() {
            convert(&source, &target)?;
        } else if source.extension().is_some_and(|it| it == "toml") {
            let table: toml::Table = fs::read_to_string(&source)?
                .parse()
                .map_err(|error| format!("{}: {error}", source.display()))?;
            fs::write(target.with_extension("json"), serde_json::to_string(&table)?)?;
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src");
    convert(Path::new("src"), Path::new(&env::var("OUT_DIR")?))
}
