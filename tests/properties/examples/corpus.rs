//! For `fuzz/run`: writes the first inputs of each target, or shows an input as a source file.

use setcert_certificate::format::Certificate;
use setcert_properties::goals::{Goal, as_file};
use setcert_properties::{certificates, forgery, seeded_bytes};
use std::io::{Error, Result, Write};
use std::path::Path;
use std::time::Duration;

fn seed(corpus: &Path) -> Result<()> {
    let write = |target: &str, seed: u64, bytes: &[u8]| {
        std::fs::create_dir_all(corpus.join(target))?;
        std::fs::write(corpus.join(target).join(format!("seed-{seed}")), bytes)
    };
    for seed in 0..200 {
        let bytes = seeded_bytes(seed);
        write("goals", seed, &bytes)?;
        write("forger", seed, &bytes)?;
        write("readers", seed, as_file(&Goal::new(&bytes).source(false)).as_bytes())?;
        let sample = certificates::sample(seed, Duration::from_millis(200));
        sample.map_or(Ok(()), |bytes| write("certificates", seed, &bytes))?;
    }
    Ok(())
}

fn show(target: &str, bytes: Vec<u8>) -> Vec<u8> {
    let sources = match target {
        "goals" => [true, false].map(|with_bounds| Goal::new(&bytes).source(with_bounds)).into(),
        "forger" => vec![forgery::source(&bytes)],
        "certificates" => Certificate::decode(&bytes).map(|it| it.source).into_iter().collect(),
        _ => return bytes,
    };
    let files = sources.into_iter().enumerate().map(|(position, mut source)| {
        source.items.retain(|_| position == 0);
        as_file(&source)
    });
    files.collect::<String>().into()
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [corpus] => seed(Path::new(corpus)),
        [target, input] => std::io::stdout().write_all(&show(target, std::fs::read(input)?)),
        _ => Err(Error::other("usage: corpus FOLDER, or corpus TARGET INPUT")),
    }
}
