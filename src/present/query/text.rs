//! An answer as text.

use std::fmt::{self, Display, Formatter, Write};

use indexmap::IndexSet;

use super::{Answer, Call, Context, LiveNode, Parts, State, Verdict, Why};
use crate::present::naming::paths::KEY;

impl Display for Answer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut states = String::new();
        self.states.iter().try_for_each(|state| write_state(&mut states, state))?;
        f.write_str(&states)?;
        if states.contains('^') {
            writeln!(f, "{KEY}")?;
        }
        self.calls.iter().try_for_each(|call| write_call(f, call))?;
        if self.states.is_empty() && self.calls.is_empty() {
            writeln!(f, "the named modules have no call of it")?;
        }
        Ok(())
    }
}

fn write_state(f: &mut String, state: &State) -> fmt::Result {
    let State { procedure, line, column, after, contexts } = state;
    let side = if *after { "after" } else { "before" };
    let heading = format!("{procedure}, {side} the goal at {line}:{column}");
    match &contexts[..] {
        [] => writeln!(f, "{heading}\n  is not reached"),
        [only] => writeln!(f, "{heading}").and_then(|()| write_context(f, only)),
        _ => contexts.iter().zip(1..).try_for_each(|(context, number)| {
            writeln!(f, "{heading}, in context {number} of {}", contexts.len())?;
            write_context(f, context)
        }),
    }
}

fn write_context(f: &mut String, Context { live, aliases, parts }: &Context) -> fmt::Result {
    if let Some(parts) = parts {
        return write_parts(f, parts);
    }
    match (live.as_deref(), aliases.as_deref()) {
        (Some([]), _) => writeln!(f, "  nothing is live")?,
        (_, Some([])) => writeln!(f, "  nothing is aliased")?,
        _ => {}
    }
    for live in live.iter().flatten() {
        let label = match live.why {
            Why::Forward => "forward",
            Why::Failure => "failure",
            Why::Retry => "retry",
            Why::Escaped => "escaped",
            Why::Caller => "caller",
            Why::Shared => "shared",
            Why::Parallel => "parallel",
        };
        let through = live.through.as_ref().map(|var| format!(", through {var}"));
        writeln!(f, "  {label:<8} {}{}", live_text(live), through.unwrap_or_default())?;
    }
    aliases.iter().flatten().try_for_each(|[a, b]| writeln!(f, "  {a} ~ {b}"))
}

fn live_text(live: &LiveNode) -> String {
    if live.whole { live.node.clone() } else { format!("only the cells at {}", live.node) }
}

fn write_parts(f: &mut String, parts: &Parts) -> fmt::Result {
    let nodes = |nodes: &[LiveNode]| IndexSet::<String>::from_iter(nodes.iter().map(live_text));
    let pairs = |pairs: &[[String; 2]]| pairs.iter().map(|[a, b]| format!("{a} ~ {b}")).collect();
    let mut rows = vec![
        ("local forward use", nodes(&parts.local_forward_use)),
        ("local backward use", nodes(&parts.local_backward_use)),
        ("local aliases", pairs(&parts.local_aliases)),
        ("global forward use", nodes(&parts.global_forward_use)),
        ("global backward use", nodes(&parts.global_backward_use)),
        ("global aliases", pairs(&parts.global_aliases)),
    ];
    rows.extend((!parts.escaped.is_empty()).then(|| ("escaped", nodes(&parts.escaped))));
    for (label, items) in rows {
        writeln!(f, "  {label:<20} {}", items.first().map_or("none", String::as_str))?;
        items.iter().skip(1).try_for_each(|item| writeln!(f, "  {:<20} {item}", ""))?;
    }
    Ok(())
}

fn write_call(f: &mut Formatter<'_>, call: &Call) -> fmt::Result {
    let Call { file, line, column, caller, callee, verdict, variables, conditions, refused } = call;
    writeln!(f, "{file}:{line}:{column}: {caller} calls {callee}")?;
    let cells = variables.join(", ");
    match verdict {
        Verdict::Always => writeln!(f, "  always  goes to a version that reuses cells of {cells}"),
        Verdict::Conditional => {
            writeln!(f, "  can     go to a version that reuses cells of {cells}")
        }
        Verdict::Never => writeln!(f, "  never   goes to a reuse version"),
        Verdict::NoVersion => writeln!(f, "  plain   there is no reuse version"),
    }?;
    for (number, condition) in conditions.iter().enumerate() {
        let label = match (number, verdict) {
            (0, Verdict::Always) => "more if",
            (0, _) => "if",
            _ => "and",
        };
        writeln!(f, "  {label:<7} {condition}")?;
    }
    refused.iter().try_for_each(|refusal| writeln!(f, "  misses  {}", refusal.reason))
}
