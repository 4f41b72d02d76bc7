//! Reads names, types, functors and nodes.

use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use super::spelling::{self, CONS, NIL};
use crate::validate::limits::{MAX_TYPE_SIZE, type_too_large};
use crate::{
    ArgNode, Determinism, Float, Functor, Mode, PredKind, PredName, ProcName, Span, Step, Symbol,
    Type, TypeKind, TypeName, TypeVar,
};

impl<'a> Parser<'a> {
    pub(super) fn name(&mut self, what: &str) -> Parsed<Symbol> {
        self.require(what, |token| match token.kind {
            Kind::Word => Some(token.text.into()),
            Kind::Quoted(name) => Some(name),
            _ => None,
        })
    }

    fn qualifiers(&mut self) -> Vec<&'static str> {
        let mut parts = Vec::new();
        while let Kind::Qualifier(part) = self.token.kind {
            parts.push(part.as_str());
            self.advance();
        }
        parts
    }

    pub(super) fn module_name(&mut self) -> Parsed<Symbol> {
        let mut parts = self.qualifiers();
        parts.push(self.name("a module's name")?.as_str());
        Ok(Symbol::new(&parts.join(".")))
    }

    /// A module and a name in it. An unqualified name is the current module's.
    pub(super) fn qualified(&mut self, what: &str) -> Parsed<(Symbol, Symbol)> {
        let parts = self.qualifiers();
        let module = if parts.is_empty() { self.module } else { Symbol::new(&parts.join(".")) };
        Ok((module, self.name(what)?))
    }

    pub(super) fn pred_kind(&mut self) -> Option<PredKind> {
        self.take(|token| match token.text {
            "pred" => Some(PredKind::Pred),
            "func" => Some(PredKind::Func),
            _ => None,
        })
    }

    /// `pred append/3 mode 1`.
    pub(super) fn proc_name(&mut self) -> Parsed<ProcName> {
        let kind = self.pred_kind().ok_or_else(|| self.expected("`pred` or `func`"))?;
        let (module, name) = self.qualified("a procedure's name")?;
        self.expect("/")?;
        let pred = PredName::new(kind, module, name, self.number()?);
        Ok(pred.mode(self.number_after("mode")?.unwrap_or(0)))
    }

    pub(super) fn mode(&mut self) -> Parsed<Mode> {
        self.require("`in`, `out` or `unused`", |token| match token.text {
            "in" => Some(Mode::In),
            "out" => Some(Mode::Out),
            "unused" => Some(Mode::Unused),
            _ => None,
        })
    }

    /// `is det`.
    pub(super) fn determinism(&mut self) -> Parsed<Determinism> {
        self.expect("is")?;
        self.require("a determinism", |token| Determinism::from_name(token.text))
    }

    fn type_var_spelling(&mut self) -> Parsed<(&'a str, Span)> {
        self.require("a type variable", |token| {
            matches!(token.kind, Kind::Var(_)).then_some((token.text, token.at))
        })
    }

    /// A parameter of a type definition, which takes the next number however it is spelled.
    pub(super) fn type_parameter(&mut self) -> Parsed<TypeVar> {
        let (spelling, at) = self.type_var_spelling()?;
        if self.scope.type_vars.contains_key(spelling) {
            return Err(self.error(at, format!("the parameter `{spelling}` is repeated")));
        }
        self.number_type_var(spelling, None, at)
    }

    /// `T7` is variable 7, and any other new name takes the lowest free number.
    pub(super) fn type_var(&mut self) -> Parsed<TypeVar> {
        let (spelling, at) = self.type_var_spelling()?;
        if let Some(&var) = self.scope.type_vars.get(spelling) {
            return Ok(var);
        }
        let number = spelling.strip_prefix('T').and_then(|digits| digits.parse().ok());
        self.number_type_var(spelling, number.map(TypeVar), at)
    }

    fn number_type_var(
        &mut self,
        name: &'a str,
        var: Option<TypeVar>,
        at: Span,
    ) -> Parsed<TypeVar> {
        let scope = &mut self.scope;
        while scope.numbers_taken.contains(&TypeVar(scope.next_number)) {
            scope.next_number += 1;
        }
        let var = var.unwrap_or(TypeVar(scope.next_number));
        if !scope.numbers_taken.insert(var) {
            let message = format!(
                "`{name}` means type variable {}, which has another name here; rename one of them",
                var.0
            );
            return Err(self.error(at, message));
        }
        scope.type_vars.insert(name, var);
        Ok(var)
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.type_within(self.token.at, &mut 0)
    }

    /// A part of the type that starts at `start`, of which `size` names have been read.
    fn type_within(&mut self, start: Span, size: &mut u32) -> Parsed<Type> {
        *size += 1;
        if *size > MAX_TYPE_SIZE {
            return Err(self.error(start, type_too_large()));
        }
        let mut inner = |parser: &mut Self| parser.type_within(start, size);
        let kind = if let Kind::Var(_) = self.token.kind {
            TypeKind::Var(self.type_var()?)
        } else if let Some(primitive) = self.take(|token| spelling::primitive(token.text)) {
            TypeKind::Primitive(primitive)
        } else if self.eat("{") {
            TypeKind::Tuple(self.items_until("}", inner)?)
        } else if let Some(kind) = self.pred_kind() {
            let mut args = self.arguments(&mut inner)?;
            if kind == PredKind::Func && (!args.is_empty() || self.token.is("=")) {
                self.expect("=")?;
                args.push(inner(self)?);
            }
            TypeKind::Closure(kind, args)
        } else {
            let (module, name) = self.qualified("a type")?;
            let arity = self.number_after("/")?;
            let args = self.arguments(inner)?;
            TypeKind::Named(TypeName::new(module, name, arity.unwrap_or(args.len() as u32)), args)
        };
        Ok(Type::new(kind))
    }

    /// A functor and its arguments, if it has any here: `f(A, B)`, `[A | B]`, `f/2` or `[|]`.
    pub(super) fn term<T>(
        &mut self,
        mut arg: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<(Functor, Vec<T>)> {
        let functor = if self.eat("[") {
            if self.eat("]") {
                Functor::Named(NIL.into(), 0)
            } else if self.eat("|") {
                self.expect("]")?;
                Functor::Named(CONS.into(), 2)
            } else {
                let head = arg(self)?;
                self.expect("|")?;
                let args = vec![head, arg(self)?];
                self.expect("]")?;
                return Ok((Functor::Named(CONS.into(), 2), args));
            }
        } else if self.eat("{") {
            let args = self.items_until("}", &mut arg)?;
            if !args.is_empty() {
                return Ok((Functor::Tuple(args.len() as u32), args));
            }
            Functor::Tuple(self.number_after("/")?.unwrap_or(0))
        } else if let Some(literal) = self.literal()? {
            literal
        } else {
            let name = self.name("a functor")?;
            let arity = self.number_after("/")?;
            let args = self.arguments(arg)?;
            return Ok((Functor::Named(name, arity.unwrap_or(args.len() as u32)), args));
        };
        Ok((functor, self.arguments(arg)?))
    }

    fn literal(&mut self) -> Parsed<Option<Functor>> {
        if self.eat("char") {
            self.require("one character in single quotes", |token| match token.kind {
                Kind::Quoted(text) => text.parse().ok().map(|c| Some(Functor::Char(c))),
                _ => None,
            })
        } else if self.eat("float") {
            self.require("\"inf\", \"-inf\" or \"nan\"", |token| match token.kind {
                Kind::Literal(Functor::String(text)) => {
                    Float::from_special_name(&text).map(|value| Some(Functor::Float(value)))
                }
                _ => None,
            })
        } else {
            Ok(self.take(|token| match token.kind {
                Kind::Literal(functor) => Some(functor),
                _ => None,
            }))
        }
    }

    /// A functor whose arguments, if they are shown, are all `_`.
    pub(super) fn functor(&mut self) -> Parsed<Functor> {
        Ok(self.term(|parser| parser.expect("_"))?.0)
    }

    /// `Xs^tail^node/3[0]^within(int)`.
    pub(super) fn node(&mut self) -> Parsed<ArgNode> {
        let arg = if self.eat("arg") {
            self.parenthesised(Self::number)?
        } else {
            let param = self.scope.params.get(self.token.text).copied();
            self.require("a parameter's name or `arg(N)`", |_| param)?
        };
        let mut path = Vec::new();
        while self.eat("^") {
            path.push(self.step()?);
        }
        Ok(ArgNode::new(arg, path))
    }

    fn step(&mut self) -> Parsed<Step> {
        if !self.following.is("/") && !self.following.is("[") {
            for (word, field) in [("head", 0), ("tail", 1)] {
                if self.eat(word) {
                    return Ok(Step::Field(Functor::Named(CONS.into(), 2), field));
                }
            }
            for (word, step) in [("within", Step::Within as fn(_) -> _), ("below", Step::Below)] {
                if self.eat(word) {
                    let ty = self.token.is("(").then(|| self.parenthesised(Self::ty));
                    return Ok(step(ty.transpose()?));
                }
            }
        }
        let functor = self.functor()?;
        self.expect("[")?;
        let field = self.number()?;
        self.expect("]")?;
        Ok(Step::Field(functor, field))
    }
}
