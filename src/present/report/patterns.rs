//! Call and exit patterns, in the notation of [paths](crate::present::naming::paths). `H2` is
//! argument 2.

use ctgc_hlds::{ArgNode, TypeTable};

use super::Pattern;
use crate::analysis::{CallVariant, ConditionSet, Outcome};
use crate::present::naming::paths::path;

pub(super) fn pattern(variant: &CallVariant, outcome: &Outcome, types: &TypeTable) -> Pattern {
    let node = |node: &ArgNode| {
        let ty = outcome.summary.signature.params[node.arg as usize].ty;
        format!("H{}{}", node.arg + 1, path(ty, &node.path, types))
    };
    let nodes = |nodes: &[ArgNode]| nodes.iter().map(node).collect();
    let pairs =
        |pairs: &[(ArgNode, ArgNode)]| pairs.iter().map(|(a, b)| [node(a), node(b)]).collect();
    let is_met = |needs: &ConditionSet| needs.is_subset(&variant.meets);
    let decisions = outcome.findings.as_ref().map(|findings| {
        findings
            .conditional
            .as_ref()
            .filter(|_| !variant.meets.is_empty())
            .unwrap_or(&findings.plain)
    });
    let direct = decisions.iter().flat_map(|decisions| &decisions.direct);
    let indirect = decisions.iter().flat_map(|decisions| &decisions.indirect);
    Pattern {
        live: nodes(&variant.call.live),
        aliases: pairs(&variant.call.aliases),
        exit_live: nodes(&variant.exit.live),
        exit_aliases: pairs(&variant.exit.aliases),
        direct: direct.filter(|site| !site.sources_under(&variant.meets).is_empty()).count(),
        indirect: indirect
            .filter(|site| site.grants.iter().any(|grant| is_met(&grant.needs)))
            .count(),
    }
}
