//! All the iterations of one call: a function's own, and those of each call that it makes.

use crate::Effort;
use crate::bounds::{Count, Limit};
use crate::formula::{Atom, Formula};
use crate::function::FunctionProof;
use crate::system::Region;
use looprank_cfg::numbers::{Interval, Ranges};
use looprank_cfg::program::{BlockId, Call, Definition, FunctionId, Signedness, ValueId};
use looprank_cfg::{Cfg, Walker};
use looprank_linear::{Affine, Rational, Var};

/// At normal effort, a function with more calls whose context must be walked gets no cost.
const MOST_CONTEXTS: usize = 12;

/// A limit over a function's inputs, in a form that outlives the function's graph.
#[derive(Clone, Debug)]
pub struct Cost {
    pub limit: Limit,
    inputs: Vec<Input>,
}

/// A parameter, or the initial content of some memory.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub value: ValueId,
    parameter: Option<u32>,
    pub reading: Signedness,
}

impl Input {
    pub fn of(cfg: &Cfg, value: ValueId) -> Self {
        let parameter = match *cfg.definition(value) {
            Definition::Parameter { index, .. } => Some(index),
            _ => None,
        };
        Self {
            value,
            parameter,
            reading: cfg.numbers.reading[value],
        }
    }

    /// The caller's value for it.
    pub fn passed_by(self, call: &Call) -> Option<ValueId> {
        match self.parameter {
            Some(index) => call.arguments.get(index as usize).copied(),
            None => {
                let mut pairs = call.memory_arguments.iter();
                Some(pairs.find(|pair| pair.0 == self.value)?.1)
            }
        }
    }

    /// The number that the callee reads, over the caller's atoms, in all the cases. An `int` of -1
    /// is a very large `unsigned`, so where the two readings differ the sign bit must be clear.
    pub fn form_at(self, walker: Walker, call: &Call, cases: &[Region]) -> Option<Affine> {
        let (cfg, argument) = (walker.cfg, self.passed_by(call)?);
        if let Some(form) = cfg.numbers.form_as(&cfg.body, argument, self.reading) {
            return Some(form);
        }
        let bits = cfg.body.values[argument].ty.bits()?;
        let form = &cfg.numbers.form[argument];
        let clear = match cfg.numbers.reading[argument] {
            Signedness::Signed => form.clone(),
            Signedness::Unsigned => (-form).plus(Interval::of_type(bits, self.reading).high()?),
        };
        let holds = |case: &Region| case.probe(walker, Ranges::Machine).implies(&clear) == Ok(true);
        cases.iter().all(holds).then(|| form.clone())
    }
}

impl Cost {
    pub fn zero() -> Self {
        Self {
            limit: Limit::constant(Rational::ZERO),
            inputs: Vec::new(),
        }
    }

    pub fn new(cfg: &Cfg, limit: Limit) -> Option<Self> {
        let input = |var: Var| {
            let value = cfg.numbers.value_of(var).filter(|_| cfg.is_input(var))?;
            Some(Input::of(cfg, value))
        };
        let inputs: Option<_> = limit.formula.vars().into_iter().map(input).collect();
        Some(Self {
            inputs: inputs?,
            limit,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.limit.formula.is_zero()
    }

    /// What one call costs, over the caller's atoms.
    fn at(&self, walker: Walker, call: &Call, cases: &[Region]) -> Option<Count> {
        let form = |input: &Input| Some((input.value, input.form_at(walker, call, cases)?));
        let forms: Vec<_> = self.inputs.iter().map(form).collect::<Option<_>>()?;
        let formula = self.limit.formula.substitute(&mut |var| {
            let (_, form) = forms.iter().find(|pair| pair.0.raw() == var.0)?;
            Some(Formula::from(form))
        });
        Some(Count {
            linear: linear_part(&formula).into_iter().collect(),
            formula: formula.limited()?,
            type_limit: self.limit.type_limit,
        })
    }
}

/// The form in `max(0, form)`, which a nest can sum exactly.
fn linear_part(formula: &Formula) -> Option<Affine> {
    let mut terms = formula.terms();
    match (terms.next()?, terms.next()) {
        ((factor, [(Atom::Max(arguments), 1)]), None) if *factor == Rational::ONE => {
            let [first, second] = &arguments[..] else {
                return None;
            };
            let other = [(first, second), (second, first)]
                .into_iter()
                .find(|pair| pair.0.is_zero())?;
            other.1.as_affine()
        }
        _ => formula
            .as_affine()
            .filter(|form| form.vars().next().is_some()),
    }
}

/// The calls that a function can make, each with its block.
pub fn call_sites(cfg: &Cfg) -> impl Iterator<Item = (BlockId, &Call)> {
    let calls_of = |&block: &BlockId| {
        cfg.body.blocks[block]
            .calls()
            .map(move |call| (block, call))
    };
    cfg.flow.order.iter().flat_map(calls_of)
}

/// The cases that hold at the end of a block, as far as they concern the values.
pub fn cases_at(
    walker: Walker,
    block: BlockId,
    values: impl Iterator<Item = ValueId>,
) -> Option<Vec<Region>> {
    let numbers = &walker.cfg.numbers;
    let atoms: Vec<ValueId> = values.flat_map(|value| numbers.atoms(value)).collect();
    let states = walker.context(block, &atoms).ok()?;
    Some(states.iter().map(Region::of_facts).collect())
}

/// As [`cases_at`], for a call that may not come back: what is assumed after it does not hold.
pub fn cases_before(
    walker: Walker,
    block: BlockId,
    call: &Call,
    values: impl Iterator<Item = ValueId>,
) -> Option<Vec<Region>> {
    use looprank_cfg::program::Statement;
    let cfg = walker.cfg;
    let is_this = |each: &&Statement| matches!(each, Statement::Call(c) if std::ptr::eq(c, call));
    let cuts_paths = |statement: &Statement| match *statement {
        Statement::Assume(_) => true,
        Statement::Define(value) => cfg.may_be_undefined(value),
        _ => false,
    };
    let statements = cfg.body.blocks[block].statements.iter();
    match statements.skip_while(|each| !is_this(each)).any(cuts_paths) {
        true => Some(vec![Region::default()]),
        false => cases_at(walker, block, values),
    }
}

/// The cost of a function, given that of each callee.
pub fn of_function<'c>(
    proof: &FunctionProof,
    cost_of: &dyn Fn(FunctionId) -> Option<&'c Cost>,
) -> Option<Limit> {
    let cfg = &proof.cfg;
    if cfg.returns_twice || proof.loops.iter().any(|each| each.per_call.is_none()) {
        return None;
    }
    let mut sites = Vec::new();
    for (block, call) in call_sites(cfg) {
        let cost = cost_of(call.callee?)?;
        sites.extend((!cost.is_zero()).then_some((block, call, cost)));
    }
    let mut total = Limit::constant(Rational::ZERO);
    for each in &proof.loops {
        total = total.plus(each.per_call.as_ref()?)?;
    }
    let mut contexts = match proof.options.effort {
        Effort::Normal => MOST_CONTEXTS,
        Effort::Deep => usize::MAX,
    };
    for (block, call, cost) in sites {
        total = total.plus(&of_site(proof, block, call, cost, &mut contexts)?)?;
    }
    Some(total)
}

/// What all the runs of one call site cost.
fn of_site(
    proof: &FunctionProof,
    block: BlockId,
    call: &Call,
    cost: &Cost,
    contexts: &mut usize,
) -> Option<Limit> {
    let anywhere = [Region::default()];
    let is_over_inputs = |count: &Count| {
        let mut vars = count.formula.vars().into_iter();
        vars.all(|var| proof.cfg.is_input(var))
    };
    let symbolic = proof.with_walker(|walker| {
        if let Some(count) = cost.at(walker, call, &anywhere).filter(is_over_inputs) {
            return proof.lift(walker, block, &count, &anywhere).1;
        }
        let arguments = cost.inputs.iter().map(|input| input.passed_by(call));
        let arguments: Vec<ValueId> = arguments.collect::<Option<_>>()?;
        *contexts = contexts.checked_sub(1)?;
        let cases = cases_before(walker, block, call, arguments.into_iter())?;
        let count = cost.at(walker, call, &cases)?;
        proof.lift(walker, block, &count, &cases).1
    });
    let is_good = |limit: &Limit| !limit.type_limit && limit.ceiling.is_some();
    let ceiling = cost.limit.ceiling.clone();
    let ceiling =
        ceiling.filter(|_| !cost.limit.type_limit && !symbolic.as_ref().is_some_and(is_good));
    let constant =
        ceiling.and_then(|ceiling| times_run(proof, block)?.times(&Limit::constant(ceiling)));
    Limit::best(symbolic, constant)
}

/// How often a block runs in one call.
pub fn times_run(proof: &FunctionProof, block: BlockId) -> Option<Limit> {
    let once = Count::new(Formula::constant(1));
    proof.with_walker(|walker| proof.lift(walker, block, &once, &[Region::default()]).1)
}
