//! The C in a module's foreign pragmas, for a back end.

use ctgc_hlds::c::{CEnum, CExport, CExportedEnum, CModule, CMutable, CProc, CText, CType};
use ctgc_hlds::{Diagnostic, Functor, ProcName, Span, Symbol, TypeName};

use crate::fault::{Fault, Result};
use crate::items::{PredKey, Section, moded_head};
use crate::program::{PredId, Program, Scope};
use crate::syntax::Term;

impl Program {
    /// The C of a module, if it has any, and the faults in the pragmas that give it.
    #[doc(hidden)]
    pub fn own_c(&self, module: Symbol) -> (Option<CModule>, Vec<Diagnostic>) {
        let Some(id) = self.module_id(module) else { return (None, Vec::new()) };
        let scope = self.scope(id, Section::Implementation);
        let file = scope.items().file;
        let empty = CModule::new(module, file);
        let mut reader = Reader { scope, found: empty.clone() };
        let declarations = scope.items().declarations.iter();
        let faults =
            declarations.filter_map(|(_, declaration)| reader.declaration(declaration).err());
        let diagnostics = faults.map(|fault| fault.in_file(file)).collect();
        (Some(reader.found).filter(|found| *found != empty), diagnostics)
    }
}

struct Reader<'p> {
    scope: Scope<'p>,
    found: CModule,
}

fn is_c(language: &Term) -> bool {
    string(language).unwrap_or(language.syntax_name()).eq_ignore_ascii_case("c")
}

fn string(term: &Term) -> Result<&'static str> {
    match term.literal() {
        Some(Functor::String(text)) => Ok(text.as_str()),
        _ => Err(Fault::error(term.span, "expected a string")),
    }
}

/// A string of C, or `include_file(Path)`.
fn code(term: &Term) -> Result<CText> {
    let text = match term.shape() {
        ("include_file", [path]) if string(path)?.contains(['"', '\n', '\r']) => {
            return Err(Fault::error(path.span, "C cannot include a file with this name"));
        }
        ("include_file", [path]) => format!("#include \"{}\"", string(path)?),
        _ => string(term)?.to_owned(),
    };
    Ok(CText::new(term.span, text))
}

fn identifier(name: String, span: Span) -> Result<String> {
    let is_identifier = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    match is_identifier {
        true => Ok(name),
        false => Err(Fault::error(span, format!("`{name}` is not an identifier of C"))),
    }
}

/// Reads `[constant - "text", ...]`.
fn pairs(list: &Term) -> Result<Vec<(Symbol, &'static str)>> {
    let expected =
        |term: &Term| Fault::error(term.span, "expected a list of `constant - \"text\"`");
    let pair = |term: &Term| match term.shape() {
        ("-", [constant, text]) => {
            Ok((constant.atom().ok_or_else(|| expected(term))?.base, string(text)?))
        }
        _ => Err(expected(term)),
    };
    list.elements().ok_or_else(|| expected(list))?.iter().map(pair).collect()
}

impl Reader<'_> {
    fn declaration(&mut self, declaration: &Term) -> Result<()> {
        match declaration.shape() {
            ("pragma", [pragma]) => {
                let pragma =
                    if let ("where", [pragma, _]) = pragma.shape() { pragma } else { pragma };
                match pragma.shape() {
                    (name, [language, args @ ..]) if is_c(language) => {
                        self.pragma(name, args, declaration.span)
                    }
                    _ => Ok(()),
                }
            }
            ("mutable", [name, _, _, _, attributes]) => {
                for attribute in attributes.elements().unwrap_or_default() {
                    if let (("foreign_name", [language, c_name]), Some(name)) =
                        (attribute.shape(), name.atom())
                        && is_c(language)
                    {
                        let c_name = identifier(string(c_name)?.to_owned(), c_name.span)?;
                        self.found.mutables.push(CMutable::new(name.base, c_name));
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// `args` are those after the language.
    fn pragma(&mut self, name: &str, args: &[Term], span: Span) -> Result<()> {
        match (name, args) {
            ("foreign_decl", [reach, text]) if reach.syntax_name() == "local" => {
                self.found.local_declarations.push(code(text)?);
            }
            ("foreign_decl", [.., text]) => self.found.declarations.push(code(text)?),
            ("foreign_code", [text]) => self.found.definitions.push(code(text)?),
            ("foreign_import_module", [module]) => {
                self.found.imports.extend(module.atom().map(|it| it.joined()))
            }
            ("foreign_type", [ty, c_type, ..]) if let Some((name, params)) = ty.functor() => {
                let name = TypeName::new(self.found.name, name.base, params.len() as u32);
                self.found.types.push(CType::new(name, string(c_type)?.to_owned()));
            }
            ("foreign_proc", [head, _, text]) => {
                let (key, args) = moded_head(head)?;
                let part = |arg: &Term, at| arg.syntax_args().get(at).cloned();
                let variables = args
                    .iter()
                    .map(|arg| part(arg, 0)?.var().filter(|name| &**name != "_"))
                    .collect();
                let modes: Vec<_> = args.iter().filter_map(|arg| part(arg, 1)).collect();
                if let Some(proc) = self.procedure(key, &modes) {
                    self.found.procs.push(CProc::new(proc, span, variables, code(text)?));
                }
            }
            ("foreign_export", [head, c_name]) => {
                let (key, modes) = moded_head(head)?;
                let missing =
                    || Fault::error(head.span, format!("no {} has these modes", key.describe()));
                let proc = self.procedure(key, &modes).or_else(|| self.imported(head, key, &modes));
                let proc = proc.ok_or_else(missing)?;
                self.found.exports.push(CExport::new(
                    proc,
                    span,
                    identifier(string(c_name)?.to_owned(), c_name.span)?,
                ));
            }
            ("foreign_enum", [ty, values]) => {
                let (name, constants) = self.enumeration(ty)?;
                let given = pairs(values)?;
                let value = |constant| {
                    let missing =
                        || Fault::error(values.span, format!("`{constant}` is given no value"));
                    given
                        .iter()
                        .find(|it| it.0 == constant)
                        .map(|it| it.1.to_owned())
                        .ok_or_else(missing)
                };
                self.found.enums.push(CEnum::new(
                    name,
                    span,
                    constants.into_iter().map(value).collect::<Result<_>>()?,
                ));
            }
            ("foreign_export_enum", [ty, options @ ..]) => {
                self.export_enumeration(ty, options, span)?
            }
            _ => {}
        }
        Ok(())
    }

    /// `options` are the attributes and the names that override the default ones.
    fn export_enumeration(&mut self, ty: &Term, options: &[Term], span: Span) -> Result<()> {
        let (name, constants) = self.enumeration(ty)?;
        let attributes = options.first().and_then(Term::elements).unwrap_or_default();
        let prefix = attributes
            .iter()
            .find_map(|it| if let ("prefix", [text]) = it.shape() { Some(text) } else { None });
        let prefix = prefix.map_or(Ok(""), string)?;
        let is_uppercase = attributes.iter().any(|it| it.syntax_name() == "uppercase");
        let overrides = options.get(1).map_or(Ok(Vec::new()), pairs)?;
        let c_name = |constant: Symbol| {
            let default = if is_uppercase { constant.to_uppercase() } else { constant.to_string() };
            let own = overrides.iter().find(|it| it.0 == constant).map_or(&*default, |it| it.1);
            identifier(format!("{prefix}{own}"), span)
        };
        let c_names = constants.into_iter().map(c_name).collect::<Result<_>>()?;
        self.found.exported_enums.push(CExportedEnum::new(name, span, c_names));
        Ok(())
    }

    fn procedure(&self, key: PredKey, modes: &[Term]) -> Option<ProcName> {
        self.in_modes(self.scope.program.local_pred(self.scope.module, key)?, modes)
    }

    /// The one procedure of another module that `head` can stand for.
    fn imported(&self, head: &Term, key: PredKey, modes: &[Term]) -> Option<ProcName> {
        let call = if let ("=", [call, _]) = head.shape() { call } else { head };
        let program = self.scope.program;
        let visible = self.scope.visible(&program.preds, call.functor()?.0);
        let mut fitting = visible
            .filter(|&id| program.pred_key(id) == key)
            .filter_map(|id| self.in_modes(id, modes));
        fitting.next().filter(|_| fitting.next().is_none())
    }

    fn in_modes(&self, id: PredId, modes: &[Term]) -> Option<ProcName> {
        let program = self.scope.program;
        let modes: Result<Vec<_>> =
            modes.iter().map(|mode| self.scope.resolve_mode(mode, &[])).collect();
        let mode = self.scope.signature(id).find_mode(program, &modes.ok()?)?;
        Some(program.pred_name(id).mode(mode as u32))
    }

    /// The type that `NAME/ARITY` stands for, and its constants.
    fn enumeration(&self, spec: &Term) -> Result<(TypeName, Vec<Symbol>)> {
        let types = &self.scope.program.types;
        let found = match spec.shape() {
            ("/", [name, arity])
                if let (Some(name), Some(Functor::Int(arity))) = (name.atom(), arity.literal()) =>
            {
                let fitting = self
                    .scope
                    .visible(types, name)
                    .filter(|&id| i64::from(types[id].name.arity) == arity);
                fitting.min_by_key(|&id| self.scope.distance(types.label(id), name))
            }
            _ => None,
        };
        let constants = found.and_then(|id| {
            let functors = self.scope.program.union(id).constructors.iter().map(|it| it.functor);
            let constants =
                functors.map(|it| if let Functor::Named(name, 0) = it { Some(name) } else { None });
            Some((
                types[id].name,
                constants.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())?,
            ))
        });
        constants
            .ok_or_else(|| Fault::error(spec.span, "expected the `NAME/ARITY` of an enumeration"))
    }
}
