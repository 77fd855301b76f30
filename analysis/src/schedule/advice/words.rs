//! Names for variables and accesses, and the reasons why a loop is not parallel.

use crate::schedule::Subject;
use crate::schedule::memory::{Carried, Site, Source};
use looprank_cfg::LoopId;
use looprank_cfg::numbers::var;
use looprank_cfg::program::{BlockId, Call, Local, Place, Statement, ValueId};
use looprank_report::{AccessSite, Dependence};

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub subject: &'a Subject<'a>,
    pub id: LoopId,
}

fn access_site(expr: String, writes: bool, place: Option<&Place>) -> AccessSite {
    AccessSite {
        expr,
        writes,
        line: place.map(|place| place.line),
        column: place.map(|place| place.column),
    }
}

impl<'a> Words<'a> {
    pub fn contains(self, block: BlockId) -> bool {
        self.subject.cfg.forest.contains(self.id, block)
    }

    /// Whether code is in the loop's text and yet runs before it, as the first clause of a `for` does.
    pub fn is_in_first_clause(self, block: BlockId, place: Option<&Place>) -> bool {
        let cfg = self.subject.cfg;
        let header = cfg.loop_at(self.id).header;
        let source = cfg.body.blocks[header].source_loop.as_ref();
        let is_in_text = source.zip(place).is_some_and(|(source, place)| {
            let follows_keyword = source
                .place
                .as_ref()
                .is_some_and(|start| start.file == place.file && start <= place);
            follows_keyword && source.last_line.is_none_or(|last| place.line <= last)
        });
        is_in_text && cfg.flow.position[block] < cfg.flow.position[header]
    }

    /// The values that the loop binds to a local or to its parts, and where.
    pub fn bindings(
        self,
        local: &'a Local,
    ) -> impl Iterator<Item = (BlockId, Option<ValueId>)> + 'a {
        let cfg = self.subject.cfg;
        cfg.loop_at(self.id).blocks.iter().flat_map(move |&block| {
            cfg.body.blocks[block]
                .statements
                .iter()
                .filter_map(move |statement| match statement {
                    Statement::Bind(variable, value) if local.variables.contains(variable) => {
                        Some((block, *value))
                    }
                    _ => None,
                })
        })
    }

    /// The locals that the loop assigns but does not declare, apart from those that stay in memory.
    pub fn assigned_locals(self) -> impl Iterator<Item = &'a Local> + Clone + 'a {
        self.subject
            .cfg
            .body
            .details
            .locals
            .iter()
            .filter(move |local| {
                let is_named =
                    !local.in_memory && local.writes.iter().any(|write| self.contains(write.0));
                !self.contains(local.declared)
                    && (is_named
                        || ((local.address_taken || local.in_memory)
                            && self.bindings(local).next().is_some()))
            })
    }

    /// The local whose value a variable of the loop is, at the start of each iteration.
    pub fn local_of(self, value: ValueId) -> Option<&'a Local> {
        let header = self.subject.cfg.block_of(value);
        self.assigned_locals().find(|&local| {
            self.bindings(local).next() == Some((header, Some(value))) && !local.is_aggregate
        })
    }

    pub fn variable(self, value: ValueId) -> String {
        self.local_of(value).map_or_else(
            || self.subject.names.plain(var(value)),
            |local| local.name.clone(),
        )
    }

    fn callee(self, call: &Call) -> Option<&'a str> {
        let name = &self.subject.objects.program.functions[call.callee?].name;
        Some(
            name.strip_prefix("llvm.")
                .and_then(|intrinsic| intrinsic.split('.').next())
                .unwrap_or(name),
        )
    }

    pub fn site(self, site: &Site) -> String {
        match site.source {
            Source::Access(access) => self.content(access.address),
            Source::Call(call) => format!("{}(...)", self.callee(call).unwrap_or("(*)")),
        }
    }

    fn content(self, address: ValueId) -> String {
        let cfg = self.subject.cfg;
        cfg.body
            .details
            .contents
            .get(&address)
            .cloned()
            .unwrap_or_else(|| {
                format!(
                    "{}[...]",
                    self.subject
                        .names
                        .plain(var(cfg.root_pointer(address).unwrap_or(address)))
                )
            })
    }

    pub fn carried(self, sites: &[Site], carried: &Carried) -> Dependence {
        let [from, to] = [carried.from, carried.to].map(|index| {
            access_site(
                self.site(&sites[index]),
                sites[index].writes,
                sites[index].place(),
            )
        });
        Dependence {
            from,
            to,
            distance: carried
                .distance
                .as_ref()
                .and_then(|distance| distance.to_i128()?.try_into().ok()),
        }
    }

    pub fn carried_scalar(self, value: ValueId) -> Dependence {
        let (name, local) = (self.variable(value), self.local_of(value));
        let inside = |entry: &&(BlockId, Option<Place>)| self.contains(entry.0);
        let written = local.and_then(|local| local.writes.iter().rfind(inside)?.1.as_ref());
        let read = local.and_then(|local| local.reads.iter().find(inside)?.1.as_ref());
        Dependence {
            from: access_site(name.clone(), true, written),
            to: access_site(name, false, read),
            distance: Some(1),
        }
    }

    pub fn conflict(self, first: &Site, later: &Site) -> String {
        let verb = |site: &Site| if site.writes { "writes" } else { "reads" };
        format!(
            "`{}` {} what an earlier iteration {} as `{}`",
            self.site(later),
            verb(later),
            verb(first),
            self.site(first)
        )
    }

    pub fn doubt(self, first: &Site, other: &Site) -> String {
        match (self.site(first), self.site(other)) {
            (one, another) if one == another => {
                format!("`{one}` may write the same place in two iterations")
            }
            (one, another) => {
                format!("`{one}` and `{another}` may touch the same place in different iterations")
            }
        }
    }

    pub fn ordered(self, source: Source) -> String {
        match source {
            Source::Access(access) => {
                format!("`{}` is volatile or atomic", self.content(access.address))
            }
            Source::Call(call) => match self.callee(call) {
                Some(name) => format!("the call to `{name}` may have side effects"),
                None => {
                    "a call through a pointer, or inline assembly, may have side effects".to_owned()
                }
            },
        }
    }

    pub fn why_uncounted(self) -> String {
        let cfg = self.subject.cfg;
        let this = cfg.loop_at(self.id);
        let early = this.exiting.iter().find(|&&block| {
            this.exiting.len() > 1
                && this.body_start != this.header
                && cfg.flow.dominates(this.body_start, block)
        });
        match early.map(|&block| &cfg.body.blocks[block].place) {
            Some(Some(place)) => format!("it may end early, on line {}", place.line),
            Some(None) => "it may end early".to_owned(),
            None => "its number of iterations is not settled before it starts".to_owned(),
        }
    }
}
