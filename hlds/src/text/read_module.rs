//! Reads modules and their declarations.

use rustc_hash::FxHashSet;

use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser, Scope, Spans};
use crate::validate::document::{Item, Positions};
use crate::validate::limits::check_format;
use crate::{
    Body, Code, Condition, Constructor, Document, FORMAT_VERSION, Field, ForeignSharing, Functor,
    Module, Mutable, Origin, Param, PredKind, PredName, Proc, Signature, Span, TokenParam, Type,
    TypeBody, TypeDef, TypeName, VarId, Variable, Version,
};

/// A parameter, with the variable that stands for it if one is named.
type NamedParam<'a> = (Option<Token<'a>>, Param);

impl<'a> Parser<'a> {
    pub(super) fn document(mut self) -> Parsed<Document> {
        if !(self.eat(":-") && self.eat("hlds")) {
            return Err(self.expected("`:- hlds 1.` as the first line"));
        }
        let at = self.token.at;
        let format = self.number()?;
        check_format(format.into(), FORMAT_VERSION).map_err(|why| self.error(at, why))?;
        self.expect(".")?;
        let mut document = Document::new(self.file, format);
        while self.token.kind != Kind::End {
            let (module, positions) = self.module()?;
            document.push(module, positions)?;
        }
        Ok(document)
    }

    fn module(&mut self) -> Parsed<(Module, Positions)> {
        let mut positions = Positions::new(self.token.at);
        self.expect(":-")?;
        self.expect("module")?;
        self.module = self.module_name()?;
        self.expect(".")?;
        let mut module = Module::new(self.module, self.file);
        self.spans = Spans::ThisFile;
        if self.following.is("source") {
            self.expect(":-")?;
            self.advance();
            module.file = self.string()?;
            self.spans = Spans::Source;
            self.expect(".")?;
        }
        while self.token.kind != Kind::End && !(self.token.is(":-") && self.following.is("module"))
        {
            self.declaration(&mut module, &mut positions)?;
        }
        Ok((module, positions))
    }

    fn declaration(&mut self, module: &mut Module, positions: &mut Positions) -> Parsed<()> {
        let at = self.token.at;
        self.scope = Scope::default();
        self.expect(":-")?;
        if self.eat("import") {
            module.imports.extend(self.commas(Self::module_name)?);
        } else if self.eat("type") {
            positions.add(Item::Type(module.types.len()), at);
            module.types.push(self.type_def()?);
        } else if self.eat("mutable") {
            positions.add(Item::Mutable(module.mutables.len()), at);
            module.mutables.push(self.mutable()?);
        } else if self.eat("initialise") {
            positions.add(Item::Initialiser(module.initialisers.len()), at);
            module.initialisers.push(self.proc_name()?);
        } else if self.eat("finalise") {
            positions.add(Item::Finaliser(module.finalisers.len()), at);
            module.finalisers.push(self.proc_name()?);
        } else if let Some(kind) = self.pred_kind() {
            let proc = self.proc(kind, at)?;
            positions.add_proc(&proc, at, std::mem::take(&mut self.scope.goals));
            module.procs.push(proc);
        } else {
            return Err(self.expected(
                "`import`, `type`, `mutable`, `initialise`, `finalise`, `pred`, `func` or `module`",
            ));
        }
        self.expect(".")
    }

    fn type_def(&mut self) -> Parsed<TypeDef> {
        let (module, name) = self.qualified("a type's name")?;
        let arity = match self.number_after("/")? {
            Some(arity) => arity,
            None => self.arguments(Self::type_parameter)?.len() as u32,
        };
        let body = if self.eat("--->") {
            let mut constructors = vec![self.constructor()?];
            while self.eat(";") {
                constructors.push(self.constructor()?);
            }
            TypeBody::Union(constructors)
        } else {
            self.require("`--->` or `is`", |token| token.is("is").then_some(()))?;
            self.require("`abstract`, `atomic` or `empty`", |token| match token.text {
                "abstract" => Some(TypeBody::Abstract),
                "atomic" => Some(TypeBody::Atomic),
                "empty" => Some(TypeBody::Union(Vec::new())),
                _ => None,
            })?
        };
        let mut definition = TypeDef::new(TypeName::new(module, name, arity), body);
        definition.foreign = self.eat("foreign");
        definition.equality = self.eat("equality").then(|| self.proc_name()).transpose()?;
        definition.comparison = self.eat("comparison").then(|| self.proc_name()).transpose()?;
        Ok(definition)
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let at = self.token.at;
        match self.term(Self::field)? {
            (Functor::Named(name, arity), fields) if arity as usize == fields.len() => {
                Ok(Constructor::new(name, fields))
            }
            _ => Err(self.error(at, "expected a constructor and the types of its fields")),
        }
    }

    fn field(&mut self) -> Parsed<Field> {
        let name = self.following.is("::").then(|| self.name("a field's name")).transpose()?;
        if name.is_some() {
            self.advance();
        }
        Ok(Field::new(name, self.ty()?))
    }

    fn mutable(&mut self) -> Parsed<Mutable> {
        let name = self.name("a mutable's name")?;
        self.expect(":")?;
        let ty = self.ty()?;
        self.expect("initially")?;
        let initial = self.proc_name()?;
        Ok(Mutable { name, ty, initial, trailed: self.eat("trailed") })
    }

    fn variable(&mut self) -> Parsed<Token<'a>> {
        self.require("a variable", |token| matches!(token.kind, Kind::Var(_)).then_some(token))
    }

    fn param(&mut self) -> Parsed<NamedParam<'a>> {
        let mode = self.mode()?;
        let name = self.following.is(":").then(|| self.variable()).transpose()?;
        if name.is_some() {
            self.advance();
        }
        Ok((name, Param::new(self.ty()?, mode)))
    }

    fn proc(&mut self, kind: PredKind, at: Span) -> Parsed<Proc> {
        let (module, name) = self.qualified("a procedure's name")?;
        let arity = self.number_after("/")?;
        let mut params = self.arguments(Self::param)?;
        let pred = PredName::new(kind, module, name, arity.unwrap_or(params.len() as u32));
        if kind == PredKind::Func && (!params.is_empty() || self.token.is("=")) {
            self.expect("=")?;
            params.push(self.parenthesised(Self::param)?);
        }
        let named =
            params.iter().zip(0..).filter_map(|((name, _), arg)| Some(((*name)?.text, arg)));
        self.scope.params = named.collect();
        let signature =
            Signature::new(params.iter().map(|(_, param)| *param).collect(), self.determinism()?);
        let name = pred.mode(self.number_after("mode")?.unwrap_or(0));
        let version = Version(self.number_after("version")?.unwrap_or(0));
        let mut proc = Proc::new(name, self.span(at)?, signature, Body::Method);
        proc.version = version;
        while self.attribute(&mut proc)? {}
        proc.body = self.body(&params, at)?;
        Ok(proc)
    }

    /// Reads one attribute, if there is one.
    fn attribute(&mut self, proc: &mut Proc) -> Parsed<bool> {
        if self.eat("exported") {
            proc.exported = true;
        } else if self.eat("memoised") {
            proc.memoised = true;
        } else if self.eat("implied") {
            proc.implied.extend(self.commas(Self::number)?);
        } else if self.eat("takes") {
            proc.takes.extend(self.commas(Self::token_param)?);
        } else if self.eat("gives") {
            proc.gives.extend(self.commas(Self::token_param)?);
        } else if self.eat("existential") {
            proc.signature.existential.extend(self.commas(Self::type_var)?);
        } else if self.eat("requires") {
            let reuse_variables = match self.eat("reuse_variables") {
                true => self.arguments(Self::string)?,
                false => Vec::new(),
            };
            let mut nodes = |word| match self.eat(word) {
                true => self.arguments(Self::node),
                false => Ok(Vec::new()),
            };
            let condition = Condition::new(nodes("dead")?, nodes("in_use")?, nodes("taken")?);
            let intact_on_failure = self.eat("intact_on_failure");
            proc.conditions.push(Condition { reuse_variables, intact_on_failure, ..condition });
        } else if matches!(self.token.text, "lambda" | "instance" | "clone" | "generated") {
            let word = self.advance();
            if proc.origin != Origin::Declared {
                return Err(self.error(word.at, "the procedure has been given an origin already"));
            }
            proc.origin = match word.text {
                "lambda" => Origin::Lambda(self.expect("in").and_then(|()| self.proc_name())?),
                "instance" => Origin::Instance(self.expect("of").and_then(|()| self.proc_name())?),
                "clone" => Origin::Clone(self.expect("of").and_then(|()| self.proc_name())?),
                _ => Origin::Generated,
            };
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// `$0 of 3`: a token, and the width of its cell.
    fn token_param(&mut self) -> Parsed<TokenParam> {
        let token = self.reuse_token()?;
        self.expect("of")?;
        Ok(TokenParam::new(token, self.number()?))
    }

    fn body(&mut self, params: &[NamedParam<'a>], at: Span) -> Parsed<Body> {
        let foreign = self.eat("foreign").then(|| self.sharing()).transpose()?;
        if matches!(self.token.text, "vars" | "head" | ":-") {
            Ok(Body::Code(Code { foreign, ..self.code(params, at)? }))
        } else if let Some(sharing) = foreign {
            Ok(Body::Foreign(sharing))
        } else if self.eat("method") {
            Ok(Body::Method)
        } else if self.eat("gets") {
            Ok(Body::GetMutable(self.name("a mutable's name")?))
        } else if self.eat("sets") {
            Ok(Body::SetMutable(self.name("a mutable's name")?))
        } else if self.eat("opaque") {
            Ok(Body::Opaque(self.string()?.to_string()))
        } else {
            Err(self.expected(
                "an attribute, `vars`, `:-`, `foreign`, `method`, `gets`, `sets` or `opaque`",
            ))
        }
    }

    fn sharing(&mut self) -> Parsed<ForeignSharing> {
        Ok(if self.eat("no_sharing") {
            ForeignSharing::Pairs(Vec::new())
        } else if self.eat("sharing") {
            ForeignSharing::Pairs(self.arguments(|parser| {
                let left = parser.node()?;
                parser.expect("~")?;
                Ok((left, parser.node()?))
            })?)
        } else {
            ForeignSharing::Unknown
        })
    }

    /// Variables are numbered in this order: the parameters that `vars` does not list, then the
    /// variables that `vars` lists.
    fn variables(&mut self, params: &[NamedParam<'a>]) -> Parsed<Vec<Variable>> {
        let mut listed: Vec<(Token<'a>, Type)> = Vec::new();
        if self.eat("vars") {
            self.commas(|parser| {
                let names = parser.commas(Self::variable)?;
                parser.close(":")?;
                let ty = parser.ty()?;
                listed.extend(names.into_iter().map(|name| (name, ty)));
                Ok(())
            })?;
        }
        let spellings: FxHashSet<_> = listed.iter().map(|(name, _)| name.text).collect();
        let named = params.iter().filter_map(|(name, param)| Some(((*name)?, param.ty)));
        let mut vars = Vec::new();
        for (token, ty) in named.filter(|(name, _)| !spellings.contains(name.text)).chain(listed) {
            if self.scope.vars.insert(token.text, VarId(vars.len() as u32)).is_some() {
                return Err(self.error(token.at, format!("`{}` is declared twice", token.text)));
            }
            let name = if let Kind::Var(name) = token.kind { name } else { None };
            vars.push(Variable::new(name, ty));
        }
        Ok(vars)
    }

    fn code(&mut self, params: &[NamedParam<'a>], at: Span) -> Parsed<Code> {
        let vars = self.variables(params)?;
        let head = if self.eat("head") {
            self.arguments(Self::var)?
        } else {
            let head = params.iter().map(|(name, _)| self.scope.vars.get((*name)?.text).copied());
            head.collect::<Option<_>>().ok_or_else(|| {
                self.error(at, "a procedure with code names each parameter, as in `in X: int`")
            })?
        };
        self.expect(":-")?;
        let goal = self.branch(0)?;
        if !self.token.is(".") {
            return Err(self.expected("`,` or `.`"));
        }
        self.scope.goals = goal.walk().map(|goal| self.scope.goals[goal.point.index()]).collect();
        Ok(Code::new(vars, head, goal))
    }
}
