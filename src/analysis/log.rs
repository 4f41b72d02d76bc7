//! Traces the passes, for finding out why the analysis decides as it does.
//!
//! Each evaluation of a procedure is a `tracing` span called `procedure`, with the field `name`. At
//! level `debug` a pass logs what it has found for the whole procedure, and at level `trace` its
//! state at each goal. Variables are written with their numbers, and paths as `^functor.field`.

use std::fmt::Write;

use ctgc_hlds::{ArgNode, Goal, Step, VarId};
use tracing::span::EnteredSpan;
use tracing::{Level, debug, debug_span, enabled, trace};

use super::domain::{Domain, Node, Nodes};
use super::liveness::local_use::LocalUse;
use super::liveness::need::NeededVars;
use super::proc_info::ProcInfo;
use super::reuse::{Decisions, Transfer};
use super::sharing::Trace;
use super::summary::Callees;

/// Until the result is dropped, all that is logged is about this procedure.
pub(super) fn enter(info: &ProcInfo<'_>) -> EnteredSpan {
    debug_span!("procedure", name = %info.proc.name).entered()
}

pub(super) fn local_use(
    info: &ProcInfo<'_>,
    local_use: &LocalUse,
    grew: bool,
    domain: &Domain<'_>,
) {
    let writer = Writer { info, domain };
    for goal in traced_goals(info) {
        let backward = local_use
            .elsewhere(goal.point, info.failures.before(goal.point))
            .map(|(_, needed)| writer.needed(needed));
        trace!(
            "use before {}: forward [{}], backward [{}]",
            place(goal),
            writer.needed(local_use.before(goal.point)),
            commas(backward),
        );
    }
    debug!(grew, "use: reads [{}]", writer.needed(local_use.before(info.code.goal.point)));
}

pub(super) fn sharing(
    info: &ProcInfo<'_>,
    states: &Trace,
    callees: &Callees<'_>,
    grew: bool,
    domain: &Domain<'_>,
) {
    if !enabled!(Level::DEBUG) {
        return;
    }
    let summary = callees.get(info.proc.name);
    let writer = Writer { info, domain };
    for goal in traced_goals(info) {
        let Some(state) = states.after(goal.point) else { continue };
        let pairs = state.pairs.edges().filter(|edge| edge.var <= edge.other);
        let pairs = pairs.flat_map(|edge| edge.pairs(domain));
        trace!(
            "sharing after {}: pairs [{}], escaped [{}], needed on retry [{}]",
            place(goal),
            commas(pairs.map(|(a, b)| format!("{} ~ {}", writer.node(a), writer.node(b)))),
            writer.nodes(state.escaped.iter()),
            writer.nodes(state.retry_use.iter()),
        );
    }
    let pair = |(a, b): &(ArgNode, ArgNode)| format!("{} ~ {}", writer.arg(a), writer.arg(b));
    debug!(
        grew,
        "sharing: pairs [{}], escapes [{}], backward use [{}]",
        commas(summary.pairs.iter().map(pair)),
        writer.args(&summary.escapes),
        writer.args(&summary.backward_use),
    );
}

pub(super) fn reuse(
    info: &ProcInfo<'_>,
    decisions: &Decisions,
    callees: &Callees<'_>,
    grew: bool,
    domain: &Domain<'_>,
) {
    if !enabled!(Level::DEBUG) {
        return;
    }
    let summary = callees.get(info.proc.name);
    let writer = Writer { info, domain };
    let at = |point: ctgc_hlds::Point| place(info.goals[point.index()]);
    for site in &decisions.direct {
        let cells = site.sources.iter().map(|source| writer.var(source.cell));
        trace!("reuse at {}: builds in [{}]", at(site.construction), commas(cells));
    }
    for site in &decisions.indirect {
        let granted = site.grants.iter().map(|grant| grant.condition.to_string());
        trace!(
            "reuse at {}: meets conditions [{}] of {}",
            at(site.call),
            commas(granted),
            site.callee
        );
    }
    for Transfer { supply, sink } in &decisions.transfers {
        trace!("reuse across a call: {supply:?} goes to {sink:?}");
    }
    for miss in &decisions.missed {
        trace!("reuse at {}: misses {}, {:?}", at(miss.site), writer.var(miss.var), miss.reason);
    }
    for (number, condition) in summary.conditions.iter().enumerate() {
        debug!(
            "condition {number}: Palias [{}], Plive [{}], taken [{}]",
            writer.args(&condition.cells),
            writer.args(&condition.in_use),
            writer.args(&condition.taken),
        );
    }
    let Decisions { direct, indirect, missed, .. } = decisions;
    debug!(
        grew,
        "reuse: {} direct, {} indirect, {} missed",
        direct.len(),
        indirect.len(),
        missed.len()
    );
}

/// The unifications and calls, or none if the level `trace` is off.
fn traced_goals<'a>(info: &'a ProcInfo<'_>) -> impl Iterator<Item = &'a Goal> {
    let goals = if enabled!(Level::TRACE) { &info.goals[..] } else { &[] };
    goals.iter().copied().filter(|goal| goal.children().is_empty())
}

fn place(goal: &Goal) -> String {
    format!("goal {} ({}:{})", goal.point.0, goal.span.line, goal.span.column)
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.filter(|item| !item.is_empty()).collect::<Vec<_>>().join(", ")
}

struct Writer<'a, 't> {
    info: &'a ProcInfo<'a>,
    domain: &'a Domain<'t>,
}

impl Writer<'_, '_> {
    fn var(&self, var: VarId) -> String {
        format!("{}#{}", self.info.variable(var).name.as_deref().unwrap_or("V"), var.0)
    }

    fn path(&self, var: VarId, steps: &[Step]) -> String {
        let type_name =
            |ty: &Option<ctgc_hlds::Type>| ty.map_or("_".to_owned(), |ty| ty.to_string());
        let mut text = self.var(var);
        for step in steps {
            _ = match step {
                Step::Field(functor, index) => write!(text, "^{functor}.{}", index + 1),
                Step::Within(ty) => write!(text, "^within({})", type_name(ty)),
                Step::Below(ty) => write!(text, "^below({})", type_name(ty)),
                other => write!(text, "^{other:?}"),
            };
        }
        text
    }

    fn node(&self, node: Node) -> String {
        self.path(node.var, &self.domain.selectors.steps(node.selector))
    }

    fn nodes(&self, all: impl Iterator<Item = Nodes>) -> String {
        commas(all.flat_map(|nodes| nodes.each(self.domain)).map(|node| self.node(node)))
    }

    fn arg(&self, node: &ArgNode) -> String {
        self.path(self.info.code.head[node.arg as usize], &node.path)
    }

    fn args(&self, nodes: &[ArgNode]) -> String {
        commas(nodes.iter().map(|node| self.arg(node)))
    }

    fn needed(&self, needed: &NeededVars) -> String {
        commas(needed.iter().map(|(var, need)| match need.cells() {
            None => self.var(var),
            Some(cells) => format!("cells({})", self.nodes([Nodes::new(var, cells)].into_iter())),
        }))
    }
}
