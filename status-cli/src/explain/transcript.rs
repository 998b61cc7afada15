//! Finds the last response in what `curl -i` printed.

use status_core::Code;

pub struct PrintedResponse<'a> {
    pub status: Code,
    pub headers: Vec<(String, Vec<u8>)>,
    pub body: &'a [u8],
}

/// Returns the last response. A `100 Continue`, a proxy's response, redirects and earlier attempts may come first.
pub fn last_response(transcript: &[u8]) -> Result<PrintedResponse<'_>, String> {
    let start = transcript.strip_prefix("\u{feff}".as_bytes()).unwrap_or(transcript).trim_ascii_start();
    if start.is_empty() {
        return Err("it is empty".into());
    }
    let mut response = first_response(start).ok_or_else(|| {
        let line: String = String::from_utf8_lossy(take_line(&mut { start })).chars().take(60).collect();
        format!("it starts with `{line}`, and not with a status line such as `HTTP/1.1 404 Not Found`")
    })?;
    while let Some(next) = response.next() {
        response = next;
    }
    Ok(response)
}

impl<'a> PrintedResponse<'a> {
    /// Returns the response that follows. curl omits the body of a redirect that it follows, but prints the body of
    /// a response that it retries.
    fn next(&self) -> Option<PrintedResponse<'a>> {
        let length = self.headers.iter().find(|(name, _)| name.eq_ignore_ascii_case("content-length"));
        let length = length.and_then(|(_, value)| std::str::from_utf8(value).ok()?.parse::<usize>().ok());
        match length.and_then(|length| self.body.get(length..)) {
            // `Content-Length` covers all the rest, so that is the body, even if it quotes another response.
            Some([]) if self.status.as_u16() >= 400 => None,
            after_body => first_response(self.body).or_else(|| first_response(after_body?)),
        }
    }
}

/// Parses a status line and headers. Everything after them counts as the body.
fn first_response(mut rest: &[u8]) -> Option<PrintedResponse<'_>> {
    rest = rest.strip_prefix(b"HTTP/")?;
    let mut words = take_line(&mut rest).split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    words.next().filter(|version| version.iter().all(|byte| byte.is_ascii_digit() || *byte == b'.'))?;
    let status = Code::new(std::str::from_utf8(words.next()?).ok()?.parse().ok()?)?;

    let mut headers: Vec<(String, Vec<u8>)> = Vec::new();
    loop {
        let line = take_line(&mut rest);
        match (line, line.iter().position(|&byte| byte == b':'), headers.last_mut()) {
            ([], ..) => return Some(PrintedResponse { status, headers, body: rest }),
            ([b' ' | b'\t', ..], _, Some((_, folded))) => folded.extend([b" ", line.trim_ascii()].concat()),
            (_, Some(colon), _) => {
                let name = String::from_utf8_lossy(line[..colon].trim_ascii());
                headers.push((name.into(), line[colon + 1..].trim_ascii().into()));
            }
            _ => {}
        }
    }
}

fn take_line<'a>(rest: &mut &'a [u8]) -> &'a [u8] {
    let end = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |at| at + 1);
    let line;
    (line, *rest) = rest.split_at(end);
    line.trim_ascii_end()
}
