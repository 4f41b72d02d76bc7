//! The C in a module's foreign pragmas, for a back end that compiles to C.
//!
//! The analysis needs only what that code promises, so none of this is in the text and JSON forms.

use crate::{ProcName, Span, Symbol, TypeName};

/// All the C of one module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CModule {
    /// The module's name.
    pub name: Symbol,
    /// The source file that the spans refer to.
    pub file: Symbol,
    /// The modules that `foreign_import_module` names.
    pub imports: Vec<Symbol>,
    /// The `foreign_decl` pragmas that importers see too.
    pub declarations: Vec<CText>,
    /// The `foreign_decl` pragmas that are `local`.
    pub local_declarations: Vec<CText>,
    /// The `foreign_code` pragmas.
    pub definitions: Vec<CText>,
    /// The `foreign_proc` pragmas.
    pub procs: Vec<CProc>,
    /// The `foreign_type` pragmas.
    pub types: Vec<CType>,
    /// The `foreign_enum` pragmas.
    pub enums: Vec<CEnum>,
    /// The `foreign_export_enum` pragmas.
    pub exported_enums: Vec<CExportedEnum>,
    /// The `foreign_export` pragmas.
    pub exports: Vec<CExport>,
    /// The mutables that have a `foreign_name`.
    pub mutables: Vec<CMutable>,
}

impl CModule {
    /// A module with no C.
    pub fn new(name: Symbol, file: Symbol) -> Self {
        Self { name, file, ..Self::default() }
    }
}

/// Defines a struct with a constructor that takes its fields in order.
macro_rules! record {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $ty:ty),* }) => {
        $(#[$about])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $ty),*
        }

        impl $name {
            /// The value with these fields.
            pub fn new($($field: $ty),*) -> Self {
                Self { $($field),* }
            }
        }
    };
}

record! {
    /// Some C, as it was written.
    CText {
        /// Where the text starts.
        span: Span,
        /// The text.
        text: String
    }
}

record! {
    /// The C for one procedure.
    CProc {
        /// The procedure.
        proc: ProcName,
        /// Where the pragma stands.
        span: Span,
        /// The name that the code has for each argument, if it has one.
        variables: Vec<Option<Symbol>>,
        /// The statements.
        code: CText
    }
}

record! {
    /// A type whose values are those of a C type.
    CType {
        /// The Mercury type.
        name: TypeName,
        /// The C type, as it would stand before a variable's name.
        c_type: String
    }
}

record! {
    /// An enumeration whose constants have given values in C.
    CEnum {
        /// The Mercury type.
        name: TypeName,
        /// Where the pragma stands.
        span: Span,
        /// A constant expression for each constructor, in the order of their declaration.
        values: Vec<String>
    }
}

record! {
    /// An enumeration whose constants have names in C.
    CExportedEnum {
        /// The Mercury type.
        name: TypeName,
        /// Where the pragma stands.
        span: Span,
        /// A macro's name for each constructor, in the order of their declaration.
        c_names: Vec<String>
    }
}

record! {
    /// A procedure that C can call.
    CExport {
        /// The procedure.
        proc: ProcName,
        /// Where the pragma stands.
        span: Span,
        /// The name of the C function.
        c_name: String
    }
}

record! {
    /// A mutable that C can name.
    CMutable {
        /// The mutable's name within its module.
        name: Symbol,
        /// The name of the C variable.
        c_name: String
    }
}
