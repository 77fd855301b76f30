//! Whether a loop is written in the form that OpenMP accepts, which only its text can tell.

use looprank_report::Schedule;

/// Loop headers are looked for within this many bytes.
const MOST_BYTES: usize = 2000;
const ADVICE: &str = "no OpenMP line: write it as `for (i = first; i < limit; i += step)` first";

/// Withdraws the OpenMP line, or just its `collapse`, where the text cannot take it.
pub fn check(schedule: &mut Schedule, text: &[u8]) {
    let Some(line) = &mut schedule.openmp else {
        return;
    };
    let text = String::from_utf8_lossy(&text[..text.len().min(MOST_BYTES)]);
    let tokens = tokens(&text);
    let (mut rest, mut depth) = (&tokens[..], 0);
    while let Some(body) = after_header(rest) {
        (rest, depth) = (body.strip_prefix(&["{"]).unwrap_or(body), depth + 1);
    }
    let is_too_deep = |clause: &str| {
        let count = clause
            .strip_prefix("collapse(")
            .and_then(|rest| rest.strip_suffix(')'));
        count
            .and_then(|count| count.parse().ok())
            .is_some_and(|count: u32| count > depth)
    };
    *line = line
        .split(' ')
        .filter(|clause| !is_too_deep(clause))
        .collect::<Vec<_>>()
        .join(" ");
    if depth == 0 {
        (schedule.openmp, schedule.note) = (None, Some(ADVICE.to_owned()));
    }
}

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn tokens(mut text: &str) -> Vec<&str> {
    const PAIRS: [&str; 13] = [
        "++", "--", "+=", "-=", "<=", ">=", "!=", "==", "&&", "||", "<<", ">>", "->",
    ];
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let comment = [("/*", "*/"), ("//", "\n")]
            .into_iter()
            .find(|marks| text.starts_with(marks.0));
        let length = match comment {
            Some((_, end)) => text[2..]
                .find(end)
                .map_or(text.len(), |at| 2 + at + end.len()),
            None if is_word(first) => text.find(|letter| !is_word(letter)).unwrap_or(text.len()),
            None if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
            None => first.len_utf8(),
        };
        tokens.extend((comment.is_none() && !first.is_whitespace()).then_some(&text[..length]));
        text = &text[length..];
    }
    tokens
}

/// The tokens that are in no brackets, with their positions. It ends at a bracket that it did not open.
fn outermost<'a>(tokens: &'a [&'a str]) -> impl Iterator<Item = (usize, &'a str)> {
    let depths = tokens
        .iter()
        .copied()
        .enumerate()
        .scan(0, |depth, (at, token)| {
            let before = *depth;
            *depth += i32::from(matches!(token, "(" | "[" | "{"))
                - i32::from(matches!(token, ")" | "]" | "}"));
            (before >= 0).then_some((before == 0).then_some((at, token)))
        });
    depths.flatten()
}

/// What follows `for (...)`, if that is in canonical form.
fn after_header<'a>(tokens: &'a [&'a str]) -> Option<&'a [&'a str]> {
    let inside = tokens.strip_prefix(&["for", "("])?;
    let ends: Vec<usize> = outermost(inside)
        .filter(|token| matches!(token.1, ";" | ")"))
        .map(|token| token.0)
        .collect();
    let [first, second, last] = ends[..] else {
        return None;
    };
    let (start, test, step) = (
        &inside[..first],
        &inside[first + 1..second],
        &inside[second + 1..last],
    );
    let equals = start.iter().position(|&token| token == "=")?;
    let (&counter, declaration) = start[..equals].split_last()?;
    let is_declaration = declaration
        .iter()
        .all(|token| token.starts_with(is_word) || matches!(*token, "*" | ":"))
        && declaration.first() != Some(&"*");
    // OpenMP may evaluate these any number of times.
    let is_operand = |operand: &[&str]| {
        let is_loose = |token| {
            matches!(
                token,
                "," | "&&" | "||" | "?" | "&" | "|" | "^" | "<" | ">" | "<=" | ">=" | "==" | "!="
            )
        };
        !operand
            .iter()
            .any(|&token| token == counter || matches!(token, "=" | "++" | "--" | "+=" | "-="))
            && !outermost(operand).any(|token| is_loose(token.1))
    };
    let is_unit = matches!(*step, [name, "++" | "--"] | ["++" | "--", name] if name == counter);
    let is_step = match *step {
        [name, "+=" | "-=", ref amount @ ..] if name == counter => is_operand(amount),
        [name, "=", same, "+" | "-", amount] | [name, "=", amount, "+", same]
            if name == counter && same == counter =>
        {
            is_operand(&[amount])
        }
        _ => is_unit,
    };
    let is_relation =
        |token| matches!(token, "<" | "<=" | ">" | ">=") || (token == "!=" && is_unit);
    let is_test = match *test {
        [name, relation, ref limit @ ..] | [ref limit @ .., relation, name]
            if name == counter && is_relation(relation) =>
        {
            is_operand(limit)
        }
        _ => false,
    };
    let is_harmless =
        |name: &str| ["min", "max", "sizeof"].contains(&name) || !name.contains(char::is_lowercase);
    let calls = start
        .windows(2)
        .any(|pair| pair[1] == "(" && !is_harmless(pair[0]));
    (is_declaration && !calls && is_operand(&start[equals + 1..]) && is_test && is_step)
        .then(|| &inside[last + 1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_for(text: &str) -> Option<String> {
        let openmp = Some("parallel for collapse(2) schedule(static)".to_owned());
        let mut schedule = Schedule {
            openmp,
            ..Schedule::default()
        };
        check(&mut schedule, text.as_bytes());
        schedule.openmp
    }

    #[test]
    fn canonical_headers_keep_their_line() {
        for header in [
            "for (int i = 0; i < n; i++)",
            "for(i=n-1;i>=0;--i)",
            "for (float *p = a; p != a + n; p++)",
            "for (i = 0; /* ; */ MIN(n, v->m) > i; i = i + 2)",
        ] {
            assert_eq!(
                line_for(header).unwrap(),
                "parallel for schedule(static)",
                "{header}"
            );
            assert!(
                line_for(&format!("{header} {{ // rows\n for (j = 0; j < 9; j++)"))
                    .unwrap()
                    .contains("collapse(2)")
            );
        }
    }

    #[test]
    fn other_loops_lose_it() {
        for header in [
            "while (i < n)",
            "EACH(i, n)",
            "for (; i < n; i++)",
            "for (i = 0, j = 0; i < n; i++)",
            "for (i = k++; i < n; i++)",
            "for (i = next(); i < n; i++)",
            "for (i = 0; i + 1 < n; i++)",
            "for (i = 0; i < n && go; i++)",
            "for (i = 0; i != n; i += 2)",
            "for (i = 0; i < n; i++, j++)",
            "for (i = 0; i < n;)",
            "for (i = 0; i < n; i++",
        ] {
            assert_eq!(line_for(header), None, "{header}");
        }
    }
}
