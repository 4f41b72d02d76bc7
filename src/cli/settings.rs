//! The flags that change what the analysis finds.

use clap::{Args, ValueEnum};
use ctgc::hlds::selector::MAX_UNFOLD;
use ctgc::{Constraint, Options, Timings};

use super::caching::Caching;
use super::output;

/// A limit that turns widening off, since no two variables have this many pairs.
const NO_WIDENING: usize = i32::MAX as usize;

const MMC: &str = "As mmc spells them";

#[derive(Args)]
pub struct Settings {
    /// Which dead cell fits which construction: same-functor, same-width, or within:N for a cell
    /// up to N words wider
    #[arg(long, value_name = "RULE", default_value_t = Options::default().constraint, help_heading = "Analysis")]
    constraint: Constraint,
    /// Keep the first N levels of a recursive type apart from the deeper ones
    #[arg(long, value_name = "N", default_value_t = Options::default().unfold, help_heading = "Analysis")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_UNFOLD)))]
    unfold: u32,
    /// Coarsen the sharing between two variables when they have more than N pairs
    #[arg(long, value_name = "N", default_value_t = Options::default().widening, help_heading = "Analysis")]
    widening: usize,
    /// The most versions of one procedure, the plain one included; with 2, a call gets all of its
    /// callee's conditional reuse or none
    #[arg(long, value_name = "N", default_value_t = Options::default().max_versions, help_heading = "Analysis")]
    #[arg(value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    max_versions: usize,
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
        options.constraint = self.constraint;
        options.unfold = self.unfold;
        options.widening = self.widening;
        options.max_versions = self.max_versions;
        options.cloning = !self.no_cloning;
        options.cell_cache = self.cell_cache;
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
