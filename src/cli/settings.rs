//! The flags that change what the analysis finds.

use clap::{Args, ValueEnum};
use ctgc::hlds::selector::MAX_UNFOLD;
use ctgc::{Constraint, Options, Timings};

use super::caching::Caching;
use super::{config, output};

/// A limit that turns widening off, since no two variables have this many pairs.
const NO_WIDENING: usize = i32::MAX as usize;

const MMC: &str = "As mmc spells them";

#[derive(Args)]
pub struct Settings {
    /// Which dead cell fits which construction: same-functor, same-width, or within:N for a cell
    /// up to N words wider [default: same-width]
    #[arg(long, value_name = "RULE", help_heading = "Analysis")]
    constraint: Option<Constraint>,
    /// Keep the first N levels of a recursive type apart from the deeper ones [default: 1]
    #[arg(long, value_name = "N", help_heading = "Analysis")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_UNFOLD)))]
    unfold: Option<u32>,
    /// Coarsen the sharing between two variables when they have more than N pairs [default: 16]
    #[arg(long, value_name = "N", help_heading = "Analysis")]
    widening: Option<usize>,
    /// The most versions of one procedure, the plain one included; with 2, a call gets all of its
    /// callee's conditional reuse or none [default: 8]
    #[arg(long, value_name = "N", help_heading = "Analysis")]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    max_versions: Option<usize>,
    /// Do not copy procedures for the closures and instances that their callers know
    #[arg(long, help_heading = "Analysis")]
    no_cloning: bool,
    /// Release the dead cells that no construction takes, for later allocations to draw on
    #[arg(long, help_heading = "Analysis")]
    cell_cache: bool,
    /// Print the time and the counted work of each pass, on standard error
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub caching: Caching,
    #[command(flatten)]
    mmc: Mmc,
}

impl Settings {
    /// Prints the warning about the cache, if there is one, and the timings, if they were asked
    /// for.
    pub fn tell(&self, cache_error: Option<&std::io::Error>, timings: &Timings) {
        self.caching.warn(cache_error);
        if self.timings {
            output::tell(&timings.to_string());
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        let config = config::current();
        options.constraint = self.constraint.or(config.constraint).unwrap_or(options.constraint);
        let unfold = config.unfold.as_ref().map(|it| *it.get_ref());
        options.unfold = self.unfold.or(unfold).unwrap_or(options.unfold);
        options.widening = self.widening.or(config.widening).unwrap_or(options.widening);
        let max_versions = config.max_versions.map(usize::from);
        options.max_versions = self.max_versions.or(max_versions).unwrap_or(options.max_versions);
        options.cloning = !self.no_cloning && config.cloning != Some(false);
        options.cell_cache = self.cell_cache || config.cell_cache;
        self.mmc.apply(&mut options);
        options
    }
}

/// The options of the Mercury compiler that mean the same as one of ours, with its values.
#[derive(Args)]
struct Mmc {
    /// --constraint same-functor, or within:N
    #[arg(help_heading = MMC, long, alias = "ctgc-constraint", value_name = "RULE", conflicts_with = "constraint")]
    structure_reuse_constraint: Option<MmcConstraint>,
    /// The N of within_n_cells_difference [default: 0]
    #[arg(help_heading = MMC, long, alias = "ctgc-constraint-arg", value_name = "N", conflicts_with = "constraint")]
    structure_reuse_constraint_arg: Option<u32>,
    /// --widening, but 0 turns it off
    #[arg(help_heading = MMC, long, value_name = "N", conflicts_with = "widening")]
    structure_sharing_widening: Option<usize>,
    /// --cell-cache
    #[arg(help_heading = MMC, long)]
    structure_reuse_free_cells: bool,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "snake_case")]
enum MmcConstraint {
    SameConsId,
    WithinNCellsDifference,
}

impl Mmc {
    fn apply(&self, options: &mut Options) {
        match (self.structure_reuse_constraint, self.structure_reuse_constraint_arg) {
            (Some(MmcConstraint::SameConsId), _) => options.constraint = Constraint::SameFunctor,
            (_, Some(words @ 1..)) => options.constraint = Constraint::Within(words),
            (Some(_), _) | (_, Some(_)) => options.constraint = Constraint::SameWidth,
            (None, None) => {}
        }
        if let Some(pairs) = self.structure_sharing_widening {
            options.widening = if pairs == 0 { NO_WIDENING } else { pairs };
        }
        options.cell_cache |= self.structure_reuse_free_cells;
    }
}
