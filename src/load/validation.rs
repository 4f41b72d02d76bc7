//! Validates every procedure, wherever it came from, and makes an invalid procedure opaque. So the
//! analysis and the machine can trust what they get, and every callee exists. An impossible origin
//! is removed, so any origin can be followed.

use ctgc_hlds::{Body, Diagnostic, Environment, Origin, Proc, Severity, Symbol, Version};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;

use super::link::{Linked, LinkedProcs};
use super::modules::{Content, Role, Unit};
use crate::analysis::remove_annotations;
use crate::support::internal_error::{Stage, catch};

pub(super) fn validate(linked: &mut Linked, units: &IndexMap<Symbol, Unit>) {
    let Linked { outlines, procs, annotated, env, diagnostics, internal_errors, .. } = linked;
    let mut ill_declared = IndexSet::new();
    for (&name, unit) in units {
        let errors = match &unit.content {
            Content::Mercury(_) => continue,
            Content::Hlds(module, Some(document)) => document.validate_declarations(module, env),
            Content::Hlds(module, None) => ctgc_hlds::validate_declarations(module, env),
            Content::Summary(..) => {
                let mut types_only = outlines[&name].clone();
                types_only.types.iter_mut().for_each(|def| {
                    def.equality = None;
                    def.comparison = None;
                });
                ctgc_hlds::validate_declarations(&types_only, env)
            }
        };
        ill_declared.extend((!errors.is_empty()).then_some(name));
        diagnostics.extend(errors);
    }

    let check = |proc: &Proc| {
        #[cfg(test)]
        Stage::Validation.panic_if_named(proc.name.pred());
        let module = proc.name.pred().module;
        match units.get(&module).map(|unit| &unit.content) {
            Some(Content::Hlds(_, Some(document))) => {
                document.validate_proc(&outlines[&module], proc, env)
            }
            Some(Content::Hlds(..) | Content::Mercury(_)) => {
                ctgc_hlds::validate_proc(&outlines[&module], proc, env)
            }
            Some(Content::Summary(..))
                if proc.code().is_some() || proc.origin != Origin::Declared =>
            {
                ctgc_hlds::validate_proc(&outlines[&module], proc, env)
            }
            Some(Content::Summary(..)) | None => Vec::new(),
        }
    };
    let validate_or_make_opaque = |proc: &mut Proc| {
        let module = proc.name.pred().module;
        let unit = units.get(&module);
        let mut errors = match catch(Stage::Validation, || check(proc)) {
            Ok(errors) => errors,
            Err(error) => {
                drop_impossible_origin(proc, env);
                proc.body = Body::Opaque(error.to_string());
                return vec![internal_errors.record(&error, outlines[&module].file, proc.span)];
            }
        };
        if unit.is_some_and(|unit| matches!(unit.content, Content::Mercury(_))) {
            errors.truncate(1);
            errors.iter_mut().for_each(blame_translation);
        }
        if let Some(first) = errors.first() {
            drop_impossible_origin(proc, env);
            proc.body = Body::Opaque(first.message.clone());
        } else if ill_declared.contains(&module) {
            proc.body = Body::Opaque("its module's declarations have errors".to_owned());
        }
        // A summary's code may name a module that was not given, and is then just not cloned.
        if unit.is_some_and(|unit| matches!(unit.content, Content::Summary(..))) {
            proc.origin = if errors.is_empty() { proc.origin } else { Origin::Declared };
            errors.clear();
        }
        errors.retain(|_| unit.is_none_or(|unit| unit.role.is_reported()));
        errors
    };
    let mut all: Vec<_> = procs.values_mut().map(|linked| &mut linked.proc).collect();
    diagnostics.par_extend(all.par_iter_mut().flat_map_iter(|proc| {
        let errors = validate_or_make_opaque(proc);
        remove_annotations(proc);
        errors
    }));
    point_clones_at_originals(procs);

    for unit in units.values().filter(|unit| unit.role == Role::Named) {
        let Content::Hlds(module, _) = &unit.content else { continue };
        let is_changed = |proc: &Proc| {
            let linked = procs.get(&proc.name).map(|linked| &linked.proc);
            proc.version != Version::PLAIN
                || linked
                    .is_some_and(|linked| linked.code().is_some() && linked.code() != proc.code())
        };
        if module.procs.iter().any(is_changed) {
            for mut proc in module.procs.iter().cloned() {
                diagnostics.extend(validate_or_make_opaque(&mut proc));
                annotated.push(proc);
            }
        }
    }
}

fn drop_impossible_origin(proc: &mut Proc, env: &Environment) {
    // A clone of a procedure that is not given is still a clone, with nothing to follow.
    let is_lost_clone = matches!(proc.origin, Origin::Clone(it) if env.signature(it).is_none());
    if !is_lost_clone && !env.admits_origin(proc) {
        proc.origin = Origin::Declared;
    }
}

/// Makes a clone of a clone name the first original as its origin, since the spans of both clones
/// are in that original's file.
fn point_clones_at_originals(procs: &mut LinkedProcs) {
    for index in 0..procs.len() {
        while let Origin::Clone(original) = procs[index].proc.origin
            && let Some(further @ Origin::Clone(_)) = procs.get(&original).map(|it| it.proc.origin)
        {
            procs[index].proc.origin = further;
        }
    }
}

/// The front end has passed the source, so invalid HLDS is not the programmer's error.
fn blame_translation(diagnostic: &mut Diagnostic) {
    diagnostic.severity = Severity::Warning;
    diagnostic.message = format!("ctgc could not translate this: {}", diagnostic.message);
}
