//! The framing that the language server and the debugger share: a `Content-Length` header, an
//! empty line, and that many bytes.

use std::io::{self, BufRead, Read, Write};

/// The body of the next message, or `None` once the input has ended.
///
/// Whatever is not a header with a length is passed over, so one bad message does not end a session.
pub fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a body that was longer than its header said stands before the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if let Some(length) = length
            && line.trim().is_empty()
        {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

/// Sends one message at once.
pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    output.write_all(&[header.as_bytes(), body].concat())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    fn bodies(mut input: &[u8]) -> Vec<String> {
        let bodies = std::iter::from_fn(|| super::read(&mut input));
        bodies.map(|body| String::from_utf8(body).unwrap()).collect()
    }

    #[test]
    fn the_length_counts_bytes() {
        let mut sent = Vec::new();
        super::write(&mut sent, "温\n".as_bytes()).unwrap();
        assert_eq!(sent, "Content-Length: 4\r\n\r\n温\n".as_bytes());
        assert_eq!(bodies(&sent.repeat(2)), ["温\n", "温\n"]);
    }

    #[test]
    fn other_headers_and_spellings_are_accepted() {
        assert_eq!(bodies(b"content-length:2\nContent-Type: text/json\n\n{}"), ["{}"]);
    }

    #[test]
    fn reading_goes_on_after_a_bad_message() {
        let input = b"\xff\r\nContent-Length: many\r\n\r\nContent-Length: 1\r\n\r\n{}\
            Content-Length: 2\r\n\r\n[]";
        assert_eq!(bodies(input), ["{", "[]"]);
    }
}
