//! Finds `loopbound` pragmas and `looprank-accept:` comments, and the code that each is about.
//!
//! This is as much of a C lexer as tells comments, literals and directives from code. A mark is
//! about the next token of code, except for a comment that follows code on its own line, which is
//! about that line. Macros are not expanded, so a pragma inside a `#define` is not seen.

use crate::io::decode;

pub const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const ACCEPT: &str = "looprank-accept:";
const LOOP_BOUND: &str = "loopbound";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Accept(String),
    LoopBound { min: u128, max: u128 },
}

pub struct Marks<'a> {
    text: &'a [u8],
    at: usize,
    /// Where the current line's code begins, once it has some.
    line_code: Option<usize>,
    pending: Vec<Mark>,
    found: Vec<(usize, Mark)>,
}

impl<'a> Marks<'a> {
    /// Each mark, with the offset of the code that it is about.
    pub fn of(text: &'a [u8]) -> Vec<(usize, Mark)> {
        let mut marks = Self {
            text,
            at: text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len(),
            line_code: None,
            pending: Vec::new(),
            found: Vec::new(),
        };
        while marks.at < text.len() {
            marks.step();
        }
        marks.found
    }

    fn step(&mut self) {
        let start = self.at;
        match &self.text[start..] {
            [b'\n' | b'\r', ..] => (self.at, self.line_code) = (start + 1, None),
            [blank, ..] if blank.is_ascii_whitespace() => self.at += 1,
            [b'/', b'/' | b'*', ..] => self.comment(),
            [b'#', ..] if self.line_code.is_none() => self.directive(),
            rest if rest.starts_with(b"_Pragma") => self.pragma_operator(),
            _ => {
                self.token();
                self.line_code.get_or_insert(start);
                self.attach_pending(start);
            }
        }
    }

    fn attach_pending(&mut self, target: usize) {
        let is_bound = |mark: &Mark| matches!(mark, Mark::LoopBound { .. });
        // Several stand in the branches of an `#if`, and which one holds is not known here.
        if self.pending.iter().filter(|mark| is_bound(mark)).count() > 1 {
            self.pending.retain(|mark| !is_bound(mark));
        }
        let marks = self.pending.drain(..);
        self.found.extend(marks.map(|mark| (target, mark)));
    }

    fn skip_while(&mut self, goes_on: impl Fn(u8) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.iter().take_while(|&&byte| goes_on(byte)).count();
    }

    /// Skips a word, a number, a literal or one other character.
    fn token(&mut self) {
        let first = self.text[self.at];
        self.at += 1;
        if first == b'"' || first == b'\'' {
            while let Some(&byte) = self.text.get(self.at).filter(|&&byte| byte != b'\n') {
                self.at = (self.at + 1 + usize::from(byte == b'\\')).min(self.text.len());
                if byte == first {
                    break;
                }
            }
        } else if first.is_ascii_alphanumeric() || first == b'_' {
            let separates_digits = |byte| byte == b'\'' && first.is_ascii_digit();
            self.skip_while(|b| b.is_ascii_alphanumeric() || b == b'_' || separates_digits(b));
        }
    }

    fn skip_comment(&mut self) -> &'a [u8] {
        let body = &self.text[self.at + 2..];
        let (length, closer) = match self.text[self.at + 1] {
            b'*' => (body.windows(2).position(|pair| pair == b"*/"), 2),
            _ => (body.iter().position(|byte| b"\r\n".contains(byte)), 0),
        };
        self.at = length.map_or(self.text.len(), |length| self.at + 2 + length + closer);
        &body[..length.unwrap_or(body.len())]
    }

    fn comment(&mut self) {
        let text = decode(self.skip_comment());
        let reason = text.split_once(ACCEPT).and_then(|(_, r)| r.lines().next());
        if let Some(reason) = reason.map(str::trim).filter(|reason| !reason.is_empty()) {
            let mark = Mark::Accept(reason.to_owned());
            match self.line_code {
                Some(code) => self.found.push((code, mark)),
                None => self.pending.push(mark),
            }
        }
    }

    fn directive(&mut self) {
        self.at += 1;
        let mut code = Vec::new();
        loop {
            let start = self.at;
            match &self.text[start..] {
                [] | [b'\n' | b'\r', ..] => break,
                [b'\\', b'\r', b'\n', ..] => self.at += 3,
                [b'\\', b'\n', ..] => self.at += 2,
                [b'/', b'/' | b'*', ..] => _ = self.skip_comment(),
                _ => {
                    self.token();
                    code.extend_from_slice(&self.text[start..self.at]);
                }
            }
        }
        let pragma = code.trim_ascii().strip_prefix(b"pragma");
        self.pending.extend(pragma.and_then(loop_bound));
    }

    fn pragma_operator(&mut self) {
        self.token();
        self.skip_while(|byte| byte.is_ascii_whitespace() || byte == b'(');
        let start = self.at;
        if self.text.get(start) == Some(&b'"') {
            self.token();
            let literal = &self.text[start + 1..self.at];
            self.pending
                .extend(literal.strip_suffix(b"\"").and_then(loop_bound));
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b')'));
        }
    }
}

fn loop_bound(pragma: &[u8]) -> Option<Mark> {
    let words: Vec<_> = str::from_utf8(pragma).ok()?.split_whitespace().collect();
    let [LOOP_BOUND, "min", min, "max", max] = words[..] else {
        return None;
    };
    Some(Mark::LoopBound {
        min: min.parse().ok()?,
        max: max.parse().ok()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each mark with the first three characters of the code that it is about.
    fn marks(text: &str) -> Vec<(&str, Mark)> {
        let found = Marks::of(text.as_bytes()).into_iter();
        found.map(|(at, mark)| (&text[at..at + 3], mark)).collect()
    }

    #[test]
    fn a_pragma_is_about_the_next_code() {
        let bound = Mark::LoopBound { min: 1, max: 20 };
        for text in [
            "x; _Pragma( \"loopbound min 1 max 20\" ) // why\n _Pragma(\"other\")\n for",
            "\u{feff}# pragma loopbound min 1 \\\r\n max 20 /* why */\r\n#endif\r\nfor",
        ] {
            assert_eq!(marks(text), [("for", bound.clone())], "{text}");
        }
    }

    #[test]
    fn a_comment_is_about_its_own_line_or_else_the_next() {
        let accept = || Mark::Accept("idle".to_owned());
        assert_eq!(
            marks("foo;\n/* looprank-accept: idle */\nfor"),
            [("for", accept())]
        );
        assert_eq!(
            marks(" for (;;) // looprank-accept: idle\nbar"),
            [("for", accept())]
        );
    }

    #[test]
    fn what_only_looks_like_a_mark_is_none() {
        for text in [
            "puts(\"// looprank-accept: no\"); for",
            "c = '\"'; puts(\"/* looprank-accept: no */\"); for",
            "// looprank-accept:\nfor",
            "// _Pragma(\"loopbound min 1 max 2\")\nfor",
            "#define A _Pragma(\"loopbound min 1 max 2\") \\\n while (x);\nfor",
            "#if A\n#pragma loopbound min 1 max 2\n#else\n#pragma loopbound min 1 max 9\n#endif\nfor",
            "_Pragma(\"loopbound min 1 max 2",
            "/*",
        ] {
            assert_eq!(marks(text), [], "{text}");
        }
    }
}
