//! Call and exit patterns in a short notation.
//!
//! `H2` is argument 2. `^head`, `^tail` and `^node.3` select a field. `*` is any further descent to
//! the same type, `^..t` is any node of type `t` below, and `^..` is any node below.

use ctgc_hlds::{ArgNode, Functor, Step};

use super::Pattern;
use crate::analysis::{ConditionSet, Outcome, Variant};

pub(super) fn pattern(variant: &Variant, outcome: &Outcome) -> Pattern {
    let nodes = |nodes: &[ArgNode]| nodes.iter().map(node).collect();
    let pairs =
        |pairs: &[(ArgNode, ArgNode)]| pairs.iter().map(|(a, b)| [node(a), node(b)]).collect();
    let is_met = |needs: &ConditionSet| needs.is_subset(&variant.meets);
    let choices = outcome.findings.as_ref().map(|findings| {
        findings
            .conditional
            .as_ref()
            .filter(|_| !variant.meets.is_empty())
            .unwrap_or(&findings.plain)
    });
    let direct = choices.iter().flat_map(|choices| &choices.direct);
    let indirect = choices.iter().flat_map(|choices| &choices.indirect);
    Pattern {
        live: nodes(&variant.call.live),
        aliases: pairs(&variant.call.aliases),
        exit_live: nodes(&variant.exit.live),
        exit_aliases: pairs(&variant.exit.aliases),
        direct: direct
            .filter(|site| site.sources.iter().any(|source| is_met(&source.needs)))
            .count(),
        indirect: indirect
            .filter(|site| site.grants.iter().any(|grant| is_met(&grant.needs)))
            .count(),
    }
}

fn node(node: &ArgNode) -> String {
    format!("H{}{}", node.arg + 1, path(&node.path))
}

pub(crate) fn path(steps: &[Step]) -> String {
    let steps = steps.iter().map(|step| match *step {
        Step::Field(Functor::Named(name, 2), at) if &*name == "[|]" => {
            ["^head", "^tail"][at as usize % 2].to_owned()
        }
        Step::Field(Functor::Named(name, _), at) => format!("^{name}.{}", at + 1),
        Step::Field(_, at) => format!("^{}", at + 1),
        Step::Within(Some(_)) => "*".to_owned(),
        Step::Within(None) => "*^..".to_owned(),
        Step::Below(Some(ty)) => format!("^..{ty}"),
        _ => "^..".to_owned(),
    });
    steps.collect()
}
