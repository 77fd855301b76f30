//! Builds a program from a seed.

use fastrand::Rng;

use super::grammar::{PLAIN_SHAPES, POINTER_SHAPES, SHAPES, TYPES, alternatives};
use super::program::{Function, GLOBALS, Program, Statement};

const HELPERS: usize = 2;
const MAX_NESTING: usize = 3;
const COUNTERS: [&str; 3] = ["i", "j", "k"];
#[rustfmt::skip]
const MEMORY: [&str; 14] = [
    "(*q)", "(*q)", "(*r)", "v->n", "v->n", "v->m", "v->small", "v->bits", "v->signed_bits",
    "v->whole", "v->low", "v->halves[1]", "(*(unsigned char *)q)", "(*(unsigned *)r)",
];

struct Generator {
    random: Rng,
    /// Most variables have this type, as in real code.
    usual_type: &'static str,
    uses_memory: bool,
    /// Its loops are counted ones, nested more often and rarely spoilt.
    is_plain: bool,
    /// Which helper is being written, if not the first function.
    helper: Option<usize>,
    /// The integers in scope that start with a value from outside.
    inputs: Vec<&'static str>,
    /// `$x`, `$y` and `$z` of the function itself, then of each loop around the current place.
    roles: Vec<[&'static str; 3]>,
    labels: usize,
}

pub fn generate(seed: u64) -> Program {
    let mut random = Rng::with_seed(seed);
    let is_plain = random.u32(..100) < 35;
    let mut generator = Generator {
        is_plain,
        usual_type: match is_plain && random.u32(..100) < 80 {
            true => "int",
            false => weighted(&mut random, &TYPES),
        },
        uses_memory: random.u32(..100) < 35,
        random,
        helper: None,
        inputs: Vec::new(),
        roles: Vec::new(),
        labels: 0,
    };
    let wide = generator.chance(50);
    let mut functions = vec![generator.first_function(wide)];
    functions.extend((0..HELPERS).map(|index| generator.helper_function(index)));
    Program {
        seed,
        functions,
        wide,
    }
}

fn weighted<T: Copy>(random: &mut Rng, choices: &[(u32, T)]) -> T {
    let mut rest = random.u32(..choices.iter().map(|choice| choice.0).sum::<u32>());
    for &(weight, choice) in choices {
        if rest < weight {
            return choice;
        }
        rest -= weight;
    }
    unreachable!("the draw is below the sum of the weights")
}

impl Generator {
    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn pick(&mut self, names: &[&'static str]) -> &'static str {
        names[self.random.usize(..names.len())]
    }

    fn integer_type(&mut self) -> &'static str {
        match self.chance(if self.is_plain { 95 } else { 75 }) {
            true => self.usual_type,
            false => weighted(&mut self.random, &TYPES),
        }
    }

    fn integers(&mut self, names: &[&'static str]) -> Vec<(String, &'static str)> {
        let typed = |&name| (self.integer_type().into(), name);
        names.iter().map(typed).collect()
    }

    fn open_scope(&mut self, integers: &[&'static str], memory: &[&'static str]) {
        self.inputs = integers.to_vec();
        if self.uses_memory {
            for _ in 0..2 {
                let name = self.pick(&[memory, &GLOBALS].concat());
                self.inputs.push(name);
            }
        }
        self.roles = vec![["a", "b", integers[integers.len() - 1]]];
    }

    fn first_function(&mut self, wide: bool) -> Function {
        self.open_scope(&["a", "b", "c"], &MEMORY);
        let pointer = if wide { "int *" } else { "unsigned char *" };
        let mut parameters = self.integers(&["a", "b", "c"]);
        let pointers = [("int *", "q"), ("int *", "r"), ("struct record *", "v")];
        let pointers = pointers.into_iter().chain([(pointer, "p"), (pointer, "e")]);
        parameters.extend(pointers.map(|(ty, name)| (ty.into(), name)));
        let mut locals = self.integers(&["i", "j"]);
        locals.extend([("int".into(), "k"), (pointer.into(), "s")]);

        let mut body = Vec::new();
        if self.uses_memory && self.chance(15) {
            body.push(Statement::line("keep(&k);"));
        }
        for _ in 0..weighted(&mut self.random, &[(7, 1), (2, 2), (1, 3)]) {
            while self.chance(35) {
                body.push(self.line("$precondition"));
            }
            body.extend(self.a_loop());
        }
        if self.chance(12) {
            body.push(self.line("$call;"));
        }
        Function {
            name: "f@".into(),
            result: "int",
            parameters,
            locals,
            body,
        }
    }

    fn helper_function(&mut self, index: usize) -> Function {
        self.helper = Some(index);
        self.open_scope(&["a", "b"], &["(*q)"]);
        let mut parameters = self.integers(&["a", "b"]);
        parameters.push(("int *".into(), "q"));
        let recursive = self.chance(30);
        let mut body = Vec::new();
        if recursive {
            body.push(self.line("if ($base) return $atom;"));
        }
        if self.chance(40) {
            body.push(self.guarded("$twist"));
        }
        if self.chance(40) {
            body.extend(self.a_loop());
        }
        for _ in 0..weighted(&mut self.random, &[(3, 1), (1, 2)]) * usize::from(recursive) {
            let callee = weighted(&mut self.random, &[(4, index), (1, 0)]);
            body.push(self.line(&format!("h@_{callee}($descent, $atom, q);")));
        }
        body.push(self.line("return $result;"));
        Function {
            name: format!("h@_{index}"),
            result: self.integer_type(),
            parameters,
            locals: self.integers(&COUNTERS),
            body,
        }
    }

    /// The counter is mostly a fresh local, and the limit often an outer loop's counter.
    fn choose_roles(&mut self) -> [&'static str; 3] {
        let outer = &COUNTERS[..self.roles.len() - 1];
        let x = match self.chance(if self.uses_memory { 55 } else { 80 }) {
            true if outer.is_empty() && self.uses_memory => self.pick(&["i", "k"]),
            true => COUNTERS[outer.len()],
            false => self.pick(&self.inputs.clone()),
        };
        let mut others = [&self.inputs, outer, outer].concat();
        if self.uses_memory {
            others.extend(self.inputs[self.inputs.len() - 2..].repeat(2));
        }
        // What an earlier loop left behind.
        others.extend(self.chance(25).then_some(COUNTERS[self.random.usize(..2)]));
        others.retain(|&name| name != x);
        let y = self.pick(&others);
        others.retain(|&name| name != y);
        others.push(if x == "k" { "j" } else { "k" });
        [x, y, self.pick(&others)]
    }

    fn a_loop(&mut self) -> Vec<Statement> {
        let roles = self.choose_roles();
        self.roles.push(roles);
        let shapes = SHAPES.len() - self.helper.map_or(0, |_| POINTER_SHAPES);
        let shapes = if self.is_plain {
            PLAIN_SHAPES
        } else {
            &SHAPES[..shapes]
        };
        let shape = weighted(&mut self.random, shapes);
        let [start, test, step] = shape.map(|template| self.expand(template));
        let mut statements = Vec::new();
        if !start.is_empty() && (start.starts_with('s') || self.chance(85)) {
            statements.push(Statement::line(start));
        }
        if self.chance(if self.uses_memory { 45 } else { 20 }) {
            let place = self.random.usize(..=statements.len());
            statements.insert(place, self.line("$update"));
        }
        if self.chance(12) {
            statements.push(self.line("$precondition"));
        }
        statements.push(self.loop_statement(&test, &step));
        self.roles.pop();
        statements
    }

    /// One of the ways to write a loop. `ENTER` and `STEP` stay on the loop's own line.
    fn loop_statement(&mut self, test: &str, step: &str) -> Statement {
        self.labels += 1;
        let label = self.labels;
        let form = self.random.u32(..100);
        let mut body = self.loop_body(!(88..94).contains(&form));
        let increment = step.strip_suffix(';').filter(|_| !step.contains("if"));
        if let Some(increment) = increment.filter(|_| form < 45) {
            let increment = increment.replace(';', ",");
            return Statement::block(
                format!("ENTER for (; {test}; {increment}) {{ STEP"),
                body,
                "}",
            );
        }
        if !step.is_empty() {
            let place = self.random.usize(..=body.len());
            body.insert(place, Statement::line(step));
        }
        let anywhere = self.random.usize(..=body.len());
        let (open, close) = match form {
            0..65 => (format!("while ({test})"), "}".into()),
            65..80 => ("do".into(), format!("}} while ({test});")),
            80..88 => {
                body.insert(anywhere, Statement::line(format!("if (!({test})) break;")));
                ("for (;;)".into(), "}".into())
            }
            88..94 => (
                format!("again{label}:"),
                format!("}} if ({test}) goto again{label};"),
            ),
            _ => {
                body.insert(anywhere, Statement::line(format!("inside{label}:;")));
                let jump = self.expand("if ($any $compare $atom)");
                (
                    format!("{jump} goto inside{label}; while ({test})"),
                    "}".into(),
                )
            }
        };
        Statement::block(format!("ENTER {open} {{ STEP"), body, close)
    }

    fn loop_body(&mut self, may_jump: bool) -> Vec<Statement> {
        let nesting = if self.is_plain { 45 } else { 30 };
        let mut body = Vec::new();
        for _ in 0..weighted(&mut self.random, &[(4, 0), (5, 1), (3, 2), (1, 3)]) {
            match self.random.u32(..100) {
                56..90 if self.is_plain => body.push(self.guarded("$growth")),
                draw if draw < nesting && self.roles.len() <= MAX_NESTING => {
                    let inner = self.a_loop();
                    match self.chance(20) {
                        true => body.push(self.conditional(inner)),
                        false => body.extend(inner),
                    }
                }
                30..50 if may_jump => {
                    let jump = self.pick(&["break;", "continue;", "continue;", "return 1;"]);
                    let mut inner = vec![Statement::line(jump)];
                    if self.chance(40) {
                        inner.insert(0, self.line("$twist"));
                    }
                    body.push(self.conditional(inner));
                }
                0..50 if self.is_plain => {}
                50..56 => body.push(self.switch()),
                _ => body.push(self.guarded("$twist")),
            }
        }
        body
    }

    fn switch(&mut self) -> Statement {
        let cases = ["case 0:", "case 1:", "case -1: case 255:", "default:"];
        let cases = cases.map(|label| {
            let action = self.pick(&["$twist break;", "$twist", "$up break;", "break;"]);
            self.line(&format!("{label} {action}"))
        });
        Statement::block(self.expand("switch ((long)$term) {"), cases.into(), "}")
    }

    fn conditional(&mut self, inner: Vec<Statement>) -> Statement {
        Statement::block(self.expand("if ($condition) {"), inner, "}")
    }

    /// The statement, half of the time under a condition.
    fn guarded(&mut self, template: &str) -> Statement {
        let statement = self.line(template);
        match self.chance(50) {
            true => self.conditional(vec![statement]),
            false => statement,
        }
    }

    fn line(&mut self, template: &str) -> Statement {
        Statement::line(self.expand(template))
    }

    fn expand(&mut self, template: &str) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_lowercase());
            let replacement = self.rule(&piece[..piece.len() - rest.len()]);
            text += &replacement;
            text += rest.trim_start_matches("##");
        }
        text
    }

    fn rule(&mut self, name: &str) -> String {
        let [x, y, z] = self.roles[self.roles.len() - 1];
        match name {
            "x" => x.into(),
            "y" => y.into(),
            "z" => z.into(),
            "any" => self.pick(&[&self.inputs[..], &[x, y, z]].concat()).into(),
            "call" => self.call(),
            _ => {
                let template = weighted(&mut self.random, alternatives(name));
                self.expand(template)
            }
        }
    }

    /// A call of a later helper, so that recursion happens only where it is meant.
    fn call(&mut self) -> String {
        let (first, addresses) = match self.helper {
            None => (0, &["q", "r", "&g", "&k", "&v->n"][..]),
            Some(index) => (index + 1, &["q", "&g"][..]),
        };
        if first == HELPERS {
            return "nondet()".into();
        }
        let (callee, address) = (self.random.usize(first..HELPERS), self.pick(addresses));
        self.expand(&format!("h@_{callee}($any, $atom, {address})"))
    }
}
