//! Seeded loop nests in the language of `nests.h`.
//!
//! `A` is a matrix, `B` a flat array, and `P` and `Q` may overlap. `t` is a temporary and `r` an
//! accumulator. Counters stay below 12 in size, which keeps every subscript in bounds.

use fastrand::Rng;

pub const DEEPEST: usize = 3;
pub const COUNTERS: [&str; DEEPEST] = ["i", "j", "k"];

pub fn file(seeds: &[u64]) -> String {
    let nests: String = seeds.iter().map(|&seed| nest(seed)).collect();
    let calls: String = seeds
        .iter()
        .map(|seed| format!("  try({seed}, nest_{seed});\n"))
        .collect();
    format!("#include \"nests.h\"\n{nests}int main(void) {{\n{calls}}}\n")
}

pub fn nest(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let depth = rng.usize(1..=DEEPEST);
    let mut writer = Writer {
        rng,
        text: String::new(),
        depth,
        written: None,
    };
    writer.write_loop(0);
    let result = writer.pick(&["r", "r", "r", "r + t", "r + j"]);
    format!(
        "unsigned nest_{seed}(PARAMETERS) {{\n  unsigned r = 5, t = 3;\n  int i = 0, j = 0, k = 0;\n{}  return {result};\n}}\n",
        writer.text
    )
}

struct Writer {
    rng: Rng,
    text: String,
    depth: usize,
    /// The last element that was assigned, with `@` where an offset fits.
    written: Option<String>,
}

impl Writer {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn line(&mut self, level: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(level + 1));
    }

    fn write_loop(&mut self, level: usize) {
        let (name, outer) = (
            COUNTERS[level],
            level.checked_sub(1).map_or("1", |outer| COUNTERS[outer]),
        );
        let first = self.pick(&["0", "0", "0", "1", outer]);
        let limit = self.pick(&["n", "n", "m", "m", "4", outer]);
        let ty = self.pick(&[
            "",
            "",
            "int ",
            "int ",
            "long ",
            "unsigned ",
            "size_t ",
            "short ",
        ]);
        let header = match self.rng.u32(..10) {
            0 if !ty.starts_with(['u', 's']) => {
                format!("{name} = {limit}; {name} > (int){first}; {name}--")
            }
            1 => format!("{name} = {first}; {name} < {limit}; {name} += 2"),
            2 => format!("{name} = {first}; {name} <= {limit}; {name}++"),
            _ => format!("{name} = {first}; {name} < {limit}; {name}++"),
        };
        self.line(level, "ENTER");
        self.line(level, &format!("for ({ty}{header}) {{ STEP({name})"));
        let is_innermost = level + 1 == self.depth;
        for part in 0..3 {
            match (part, is_innermost) {
                (1, false) => self.write_loop(level + 1),
                (1, true) => self.write_statement(level + 1),
                _ if self.rng.u32(..5) == 0 => self.write_statement(level + 1),
                _ => {}
            }
        }
        self.written = None;
        self.line(level, "} LEAVE");
    }

    /// `level` counters are in scope.
    fn write_statement(&mut self, level: usize) {
        let target = self.element(level);
        self.written = Some(target.clone());
        let (target, value) = (target.replace('@', ""), self.value(level));
        let operator = self.pick(&["+", "+", "^", "*", "|", "-"]);
        let statement = match self.rng.u32(..16) {
            0 | 1 => format!("SET(r, GET(r) {operator} {value})"),
            2 => format!(
                "if ({value} {} GET(r)) SET(r, {value})",
                self.pick(&["<", ">"])
            ),
            3 | 4 => format!("{{ SET(t, {value}) SET({target}, GET(t) * 3) }}"),
            5 => format!("SET({}, {value})", self.pick(&["t", "t", "P[0]"])),
            6 => format!("SET({target}, GET({}) + {value})", self.pick(&["t", "r"])),
            7..=10 => format!("SET({target}, GET({target}) {operator} {value})"),
            _ => format!("SET({target}, {value} * 5 + {})", self.value(level)),
        };
        let (left, right) = (self.counter(level), self.term(level));
        let guard = match self.rng.u32(..16) {
            0 => format!(
                "if ((int){left} {} (int)({right})) ",
                self.pick(&["<", "==", "!=", ">="])
            ),
            1 => format!("if ({} & 1) ", self.value(level)),
            2 => format!("if ({left} % 2 == 0) "),
            _ => String::new(),
        };
        self.line(level, &format!("{guard}{statement}"));
    }

    fn value(&mut self, level: usize) -> String {
        match (self.rng.u32(..5), self.written.clone()) {
            (0 | 1, Some(written)) => {
                let shifted = written
                    .split('@')
                    .map(str::to_owned)
                    .reduce(|before, after| before + self.pick(&["", "", " - 1", " + 1"]) + &after);
                format!("GET({})", shifted.unwrap_or_default())
            }
            (2, _) => format!("GET({})", self.element(level).replace('@', "")),
            _ => format!("(unsigned)({})", self.term(level)),
        }
    }

    fn counter(&mut self, level: usize) -> &'static str {
        self.pick(&COUNTERS[..level])
    }

    fn term(&mut self, level: usize) -> String {
        let (one, other) = (self.counter(level), self.counter(level));
        match self.rng.u32(..16) {
            0 => format!("2 * {one} + {}", self.rng.u32(..2)),
            1 => format!("{one} + {other}"),
            2 => format!("n + 12 - {one}"),
            3 => format!("{one} + {}", self.pick(&["n", "m", "1", "4"])),
            4 => {
                format!("{one} {}", self.pick(&["/ 2", "% 3", "& 1", ">> 1"]))
                    .replace(one, &format!("({one}"))
                    + ")"
            }
            5 => self.pick(&["0", "2", "m"]).to_owned(),
            _ => one.to_owned(),
        }
    }

    fn element(&mut self, level: usize) -> String {
        let (row, column) = match self.rng.bool() {
            true => (COUNTERS[0].to_owned(), COUNTERS[level - 1].to_owned()),
            false => (self.term(level), self.term(level)),
        };
        match self.rng.u32(..16) {
            0..=4 => format!("A[{row} + 8@][{column} + 8@]"),
            5..=7 => format!(
                "B[({row} + 1@) * {} + {column} + 1@]",
                self.pick(&["m", "m", "n", "(m + 1)", "4"])
            ),
            8 => format!(
                "B[((int)({row}) * n + (int){}) * m + (int)({column})@]",
                self.counter(level)
            ),
            9 => format!("B[(int)({column}) * s@]"),
            10 => format!("BYTES[{column} + 1@]"),
            11 => format!("B[(GET(A[0][{column}]) & 3) + 1@]"),
            12 | 13 => format!("{}[{column} + 1@]", self.pick(&["P", "Q"])),
            _ => format!("B[{column} + 1@]"),
        }
    }
}
