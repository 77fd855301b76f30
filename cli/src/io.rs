//! The one place where files are read, decoded and written.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use looprank_report::{printable, write_atomically};

/// The limits of `docs/limits.md`, in bytes.
pub mod limit {
    pub const SOURCE: u64 = 256 << 20;
    pub const IR: u64 = 1 << 30;
    pub const REPORT: u64 = 1 << 30;
    pub const CERTIFICATE: u64 = 256 << 20;
    pub const DATABASE: u64 = 1 << 30;
    pub const RESPONSE_FILE: u64 = 16 << 20;
}

/// Reads a file, or standard input for `-`. The error does not name the file.
pub fn read_bytes(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        within(file.metadata()?.len(), limit)?;
        // A pipe or a device has no size to check beforehand.
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    within(bytes.len() as u64, limit)?;
    Ok(bytes)
}

fn within(size: u64, limit: u64) -> io::Result<()> {
    if size <= limit {
        return Ok(());
    }
    let limit = match limit >> 20 {
        0 => format!("{limit} bytes"),
        mebibytes => format!("{mebibytes} MiB"),
    };
    Err(io::Error::other(format!(
        "the file is larger than the limit of {limit}"
    )))
}

/// Reads and decodes a text file. The error names the file.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    let bytes = read_bytes(path, limit).with_context(|| path.display().to_string())?;
    Ok(decode(&bytes).into_owned())
}

/// Reads a JSON file, whose names a guessed code page would change. The error does not name it.
pub fn read_json(path: &Path, limit: u64) -> Result<String> {
    match decode_unicode(&read_bytes(path, limit)?) {
        Ok(text) => Ok(text.into_owned()),
        Err(Legacy { line, .. }) => bail!("line {line} is not UTF-8, as JSON must be"),
    }
}

/// Takes what is not Unicode as Latin-1, which changes only how comments and strings look.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    decode_unicode(bytes)
        .unwrap_or_else(|text| text.bytes.iter().copied().map(char::from).collect())
}

/// Text in some code page, and the first line that shows it.
struct Legacy<'a> {
    bytes: &'a [u8],
    line: usize,
}

/// Decodes UTF-8, or UTF-16 where a byte-order mark or the zero bytes of ASCII show it.
fn decode_unicode(bytes: &[u8]) -> Result<Cow<'_, str>, Legacy<'_>> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Ok(Cow::Owned(String::from_utf16_lossy(&units)))
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, bytes @ ..] | bytes => match str::from_utf8(bytes) {
            Ok(text) => Ok(Cow::Borrowed(text)),
            Err(error) => {
                let line = bytes[..error.valid_up_to()].split(|&b| b == b'\n').count();
                Err(Legacy { bytes, line })
            }
        },
    }
}

/// Replaces the file as a whole, or without one writes to standard output.
pub fn emit(path: Option<&Path>, content: impl AsRef<[u8]>) -> Result<()> {
    if let Some(path) = path.filter(|&path| path != Path::new("-")) {
        return write_atomically(path, content.as_ref())
            .with_context(|| format!("cannot write {}", path.display()));
    }
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(content.as_ref())
        .and_then(|()| stdout.flush())
    {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes to standard error, which may be closed.
pub fn complain(message: &str) {
    let lines: Vec<_> = message.lines().map(printable).collect();
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for bytes in [
            &b"ab\xc3\xa9"[..],
            b"\xef\xbb\xbfab\xc3\xa9",
            b"ab\xe9",
            b"\xff\xfea\0b\0\xe9\0",
            b"\xfe\xff\0a\0b\0\xe9",
            b"a\0b\0\xe9\0",
            b"\0a\0b\0\xe9",
        ] {
            assert_eq!(decode(bytes), "abé", "{bytes:?}");
        }
    }
}
