//! From a file's bytes to text, whichever editor saved it.

/// What the bytes 0x80 to 0x9F stand for in Windows-1252. Its other bytes are their code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-16, UTF-8 or else Windows-1252, and ends every line with a line feed alone.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    // Source text is mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let zeros =
        |offset| bytes.iter().take(512).skip(offset).step_by(2).filter(|b| **b == 0).count();
    let is_high_byte = |offset| zeros(offset) * 8 > bytes.len().min(512);
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8(rest.into())
            .map_err(|_| "the text is marked as UTF-8, but is not valid UTF-8")?,
        _ if is_high_byte(1) => utf16(bytes, u16::from_le_bytes)?,
        _ if is_high_byte(0) => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.into())
            .unwrap_or_else(|_| bytes.iter().map(|byte| windows_1252(*byte)).collect()),
    };
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    text.ok().filter(|_| rest.is_empty()).ok_or("the text is not valid UTF-16".into())
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}
