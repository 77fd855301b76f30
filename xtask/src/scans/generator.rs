//! Functions that scan a string, most of them nearly stopping at its zero byte.
//!
//! `@k` stands for the byte `k` places after the cursor, and `>k` moves the cursor on by `k`.

use fastrand::Rng;

#[rustfmt::skip]
const TESTS: &[&str] = &[
    "@0", "@0", "@0", "@0", "@0 == ' '", "@0 != ','", "@0 && @0 != ' '", "@0 && @1", "@0 || @1", "@1",
    "@0 >= '0' && @0 <= '9'", "(@0 & 0xc0) == 0x80", "@0 < '0'", "@0 > 0", "(c = @0)", "c", "c", "@0 == *t",
    "kinds[(unsigned char)@0] & 1", "kinds[(unsigned char)@0] & 4", "kinds[@0 & 0x7f] == 2",
    "isspace((unsigned char)@0)", "!isalpha((unsigned char)@0)", "(isdigit)((unsigned char)@0)",
    "iscntrl((unsigned char)@0)", "(unsigned char)(@0 - 1) < 200", "(unsigned char)(@0 + 1) < 200",
];
#[rustfmt::skip]
const STEPS: &[&str] = &[
    ">1", ">1", ">1", ">1", ">1", ">1", ">2", "", "if (@0 == '\\\\') >1 >1",
    "if (@0 == '\\\\' && @1) >1 >1", "if (@1) >2 else >1", ">1 c = @0;", ">1 c = @0;", "c = @0; >1", ">2 c = @0;", ">1 t++;", "if (@0 == ' ') >1",
    "s = past_blanks(s);", "s = past_one(s);", "s += width(s);", "c = take(&s);", "i += width(s + i);",
    "if (!(s = strchr(s, ','))) return; >1",
];
#[rustfmt::skip]
const EXTRAS: &[&str] = &[
    "if (!@0) break;", "if (!@0) return;", "if (@0 == ',') break;", "if (!@1) break;", "@0 = 'a';",
    "@0 = 0;", "@1 = 'a';", "if (@0 == 'a') @0 = ' ';", "*t = 'a';", "*t++ = @0;", "copy[i & 7] = @0;",
    "c = @0;", "if (@0 == '0') { >1 continue; }", "if (@0 == ',') s--;", "memset(t, 'a', 2);",
];

struct Generator {
    random: Rng,
    by_index: bool,
    text: String,
}

/// `BEGIN`, `ENTER` and `STEP` mark the start of the function, of a loop and of its body.
pub fn function(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        by_index: random.u32(..3) == 0,
        random,
        text: format!(
            "void scan_{seed}(char *s, char *t, int i) {{ BEGIN\n  int c = 1; char copy[8];\n"
        ),
    };
    for _ in 0..generator.random.usize(1..3) {
        generator.now_and_then(EXTRAS, 1, |extra| {
            !extra.contains("break") && !extra.contains("continue")
        });
        generator.a_loop(1);
    }
    generator.text + "}\n"
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn line(&mut self, depth: usize, template: &str) {
        let mut line = template.to_owned();
        let (cursor, index) = if self.by_index {
            ("i", "i + ")
        } else {
            ("s", "")
        };
        for k in 0..3 {
            line = line.replace(&format!("@{k}"), &format!("s[{index}{k}]"));
            line = line.replace(&format!(">{k}"), &format!("{cursor} += {k};"));
        }
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn now_and_then(&mut self, choices: &[&'static str], depth: usize, fits: fn(&str) -> bool) {
        let choice = self.pick(choices);
        if self.random.u32(..4) == 0 && fits(choice) {
            self.line(depth, choice);
        }
    }

    fn a_loop(&mut self, depth: usize) {
        let test = self.pick(TESTS);
        let (open, close) = match self.random.u32(..6) {
            0 => ("do".to_owned(), format!("}} while ({test});")),
            1 => ("for (;;)".to_owned(), format!("  if (!({test})) break; }}")),
            _ => (format!("while ({test})"), "}".to_owned()),
        };
        if test == "c" && self.random.bool() {
            self.line(depth, "c = @0;");
        }
        self.line(depth, &format!("ENTER {open} {{ STEP"));
        self.now_and_then(EXTRAS, depth + 1, |_| true);
        let step = self.pick(STEPS);
        self.line(depth + 1, step);
        while depth < 3 && self.random.u32(..4) == 0 {
            self.a_loop(depth + 1);
        }
        self.now_and_then(EXTRAS, depth + 1, |_| true);
        self.line(depth, &close);
    }
}
