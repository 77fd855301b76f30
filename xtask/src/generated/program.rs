//! A generated program as a tree of lines, its C text, and its smaller variants.

use std::fmt::Write;

/// Integers that every function sees.
pub const GLOBALS: [&str; 3] = ["g", "level", "table[1]"];

/// A line of C, with the statements that it opens and the text that closes them.
/// In the text, `@` stands for the program's place in its file.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    pub open: String,
    pub inner: Vec<Statement>,
    pub close: String,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub result: &'static str,
    /// Types and names.
    pub parameters: Vec<(String, &'static str)>,
    pub locals: Vec<(String, &'static str)>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub seed: u64,
    /// The first is the one that is run, and the others are its helpers.
    pub functions: Vec<Function>,
    /// `p` and `e` point to `int`s, not to bytes.
    pub wide: bool,
}

/// Where a function stands in a file, and the values that a run prints for it.
pub struct Placed {
    pub name: String,
    pub line: u32,
    pub variables: Vec<&'static str>,
}

impl Statement {
    pub fn line(text: impl Into<String>) -> Self {
        Self::block(text, Vec::new(), "")
    }

    pub fn block(open: impl Into<String>, inner: Vec<Self>, close: impl Into<String>) -> Self {
        let (open, close) = (open.into(), close.into());
        Self { open, inner, close }
    }
}

fn write_statements(statements: &[Statement], depth: usize, text: &mut String) {
    let indent = "  ".repeat(depth);
    for statement in statements {
        let _ = writeln!(text, "{indent}{}", statement.open);
        write_statements(&statement.inner, depth + 1, text);
        if !statement.close.is_empty() {
            let _ = writeln!(text, "{indent}{}", statement.close);
        }
    }
}

fn mentions(text: &str, name: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '@');
    words.any(|word| word == name)
}

impl Function {
    fn body_text(&self) -> String {
        let mut text = String::new();
        write_statements(&self.body, 1, &mut text);
        text
    }

    fn is_helper(&self) -> bool {
        self.name != "f@"
    }

    /// The first function leaves out those that it does not use.
    pub fn parameters(&self) -> Vec<&(String, &'static str)> {
        let body = self.body_text();
        let used = |parameter: &&(String, &str)| self.is_helper() || mentions(&body, parameter.1);
        self.parameters.iter().filter(used).collect()
    }

    fn signature(&self) -> String {
        let parameters = self.parameters().into_iter();
        let mut list: Vec<_> = parameters
            .map(|(ty, name)| format!("{ty} {name}"))
            .collect();
        if list.is_empty() {
            list.push("void".into());
        }
        let linkage = if self.is_helper() { "static " } else { "" };
        format!(
            "{linkage}{} {}({})",
            self.result,
            self.name,
            list.join(", ")
        )
    }

    /// Its definition, whose first line also lists the variables that are returned.
    fn definition(&self) -> (String, Vec<&'static str>) {
        let body = self.body_text();
        let locals = || self.locals.iter().filter(|local| mentions(&body, local.1));
        let mut variables = GLOBALS.to_vec();
        for (_, name) in self.parameters().into_iter().chain(locals()) {
            match *name {
                "q" => variables.push("*q"),
                "r" => variables.push("*r"),
                "v" => variables.extend(["v->n", "v->m", "v->small", "v->whole", "v->low"]),
                name => variables.push(name),
            }
        }
        // A helper's state includes where its pointer leads.
        variables.extend(self.is_helper().then_some("q"));
        let listed = variables.iter().map(|&name| match name {
            "p" | "e" | "s" | "q" => format!("POINTER({name})"),
            _ => format!("INTEGER({name})"),
        });
        let declarations: String = locals()
            .map(|(ty, name)| format!(" {ty} {name} = 0;"))
            .collect();
        let (signature, listed) = (self.signature(), listed.collect::<Vec<_>>().join(", "));
        let text =
            format!("{signature} {{{declarations} VARIABLES({listed})\n{body}  return 0;\n}}\n");
        (text, variables)
    }
}

impl Program {
    /// The first function and the helpers that it reaches.
    fn reachable(&self) -> Vec<&Function> {
        let mut reached = vec![&self.functions[0]];
        let mut next = 0;
        while let Some(caller) = reached.get(next) {
            let body = caller.body_text();
            for helper in &self.functions[1..] {
                if mentions(&body, &helper.name) && reached.iter().all(|f| f.name != helper.name) {
                    reached.push(helper);
                }
            }
            next += 1;
        }
        reached
    }

    /// Its text as program number `slot` of a file, from `line` on.
    pub fn text(&self, slot: usize, line: u32) -> (String, Vec<Placed>) {
        let numbered = |text: &str| text.replace('@', &slot.to_string());
        let functions = self.reachable();
        let mut text = String::new();
        for helper in &functions[1..] {
            let _ = writeln!(text, "{};", helper.signature());
        }
        let mut placed = Vec::new();
        for function in functions {
            let (definition, variables) = function.definition();
            placed.push(Placed {
                name: numbered(&function.name),
                line: line + text.lines().count() as u32,
                variables,
            });
            text += &definition;
        }
        (numbered(&text), placed)
    }

    pub fn size(&self) -> usize {
        self.text(0, 0).0.len()
    }

    /// Its course depends on its inputs alone.
    pub fn is_deterministic(&self) -> bool {
        let text = self.text(0, 0).0;
        let outside = ["nondet", "disturb", "PORT", "AT", "LENGTH", "table"];
        !outside.iter().any(|name| mentions(&text, name))
    }

    /// Each program that lacks one statement, or has an `if`'s statements in its place.
    pub fn smaller(&self) -> Vec<Self> {
        let mut variants = Vec::new();
        for (index, function) in self.functions.iter().enumerate() {
            for body in smaller_blocks(&function.body) {
                let mut variant = self.clone();
                variant.functions[index].body = body;
                variants.push(variant);
            }
        }
        let size = self.size();
        variants.retain(|variant| variant.size() < size);
        variants
    }
}

fn smaller_blocks(block: &[Statement]) -> Vec<Vec<Statement>> {
    let mut variants = Vec::new();
    for (index, statement) in block.iter().enumerate() {
        let with = |middle: &[Statement]| [&block[..index], middle, &block[index + 1..]].concat();
        // The target of a jump into a loop goes only with that loop.
        if !statement.open.starts_with("inside") {
            variants.push(with(&[]));
        }
        if statement.open.starts_with("if") && !statement.inner.is_empty() {
            variants.push(with(&statement.inner));
        }
        for inner in smaller_blocks(&statement.inner) {
            variants.push(with(&[Statement::block(
                &statement.open,
                inner,
                &statement.close,
            )]));
        }
    }
    variants
}
