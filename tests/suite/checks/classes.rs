//! Hierarchies of classes, however wide or deep.

use ctgc::{Inputs, Program};

/// The messages for a module whose function has `constraint` and calls the method of `a0`.
fn messages(classes: &str, constraint: &str) -> Vec<String> {
    let source = format!(
        ":- module m.\n:- interface.\n:- import_module list.
:- typeclass a0(T) where [func m(T) = T].\n:- typeclass b0(T) where [].\n{classes}
:- func f(T, U) = T <= {constraint}.\n:- implementation.\nf(X, _) = m(X).\n"
    );
    let program = Program::load(&Inputs::new().text("m.m", source)).unwrap();
    program.diagnostics().iter().map(|diagnostic| diagnostic.message.clone()).collect()
}

#[test]
fn a_method_is_found_through_diamonds_of_superclasses() {
    let level = |n: usize| {
        let supers = format!("(a{0}(T), b{0}(T))", n - 1);
        ["a", "b"].map(|class| format!(":- typeclass {class}{n}(T) <= {supers} where [].\n"))
    };
    let classes: String = (1..=40).flat_map(level).collect();
    assert_eq!(messages(&classes, "a40(T)"), [""; 0]);
    assert_eq!(messages(&classes, "a40(U)"), ["the class constraint `a0(T)` does not hold"]);
}

#[test]
fn a_method_is_found_through_a_long_chain_of_superclasses() {
    let class = |n: usize| format!(":- typeclass a{n}(T) <= a{}(T) where [].\n", n - 1);
    assert_eq!(messages(&(1..=700).map(class).collect::<String>(), "a700(T)"), [""; 0]);
}

#[test]
fn one_superclass_may_hold_of_several_types() {
    let both = ":- typeclass both(T, U) <= (a0(U), a0(T)) where [].";
    assert_eq!(messages(both, "both(T, U)"), [""; 0]);
}

#[test]
fn circular_superclasses_are_followed_only_so_far() {
    let circular = ":- typeclass c(T) <= (c(T), c(list(T))) where [].";
    assert_eq!(messages(circular, "c(T)"), ["the class constraint `a0(T)` does not hold"]);
}
