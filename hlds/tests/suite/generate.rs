//! Arbitrary modules. They need not be valid, and their names and numbers are chosen to be awkward.

use ctgc_hlds::*;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

/// The keywords of both forms, and names that look like other things.
const NAMES: &str = "m m m m m.n list X X X !X ! _ V_1 V_ X'1 T0 [] [|] {} . .. a.b a/2 \\ ' ` \" % @1:1 \
    É é 1 -1 int char character float string pred func closure cast static in is mode version modes \
    true fail not commit trace call reuse if then else switch case try catch head tail within below \
    arg vars source module equality trailed foreign implied & par span";

fn symbol() -> BoxedStrategy<Symbol> {
    prop_oneof![
        8 => select(NAMES.split(' ').collect::<Vec<_>>()).prop_map(Symbol::new),
        4 => Just("m".into()),
        1 => Just("a/1 mode 2".into()),
        2 => vec(any::<char>(), 0..4).prop_map(|chars| Symbol::new(&String::from_iter(chars))),
    ]
    .boxed()
}

fn number() -> impl Strategy<Value = u32> + Clone {
    prop_oneof![12 => 0..4u32, 1 => Just(u32::MAX)]
}

fn var() -> impl Strategy<Value = VarId> + Clone {
    number().prop_map(VarId)
}

fn vars() -> impl Strategy<Value = Vec<VarId>> {
    vec(var(), 0..4)
}

fn span() -> impl Strategy<Value = Span> {
    select(vec![(0, 0), (0, 0), (1, 1), (0, 3), (u32::MAX, 0)]).prop_map(|(a, b)| Span::new(a, b))
}

fn kind() -> impl Strategy<Value = PredKind> {
    select(vec![PredKind::Pred, PredKind::Func])
}

fn mode() -> impl Strategy<Value = Mode> {
    select(vec![Mode::In, Mode::Out, Mode::Unused])
}

fn determinism() -> impl Strategy<Value = Determinism> {
    select(&["det", "semidet", "multi", "nondet", "cc_multi", "cc_nondet", "erroneous", "failure"])
        .prop_map(|name| Determinism::from_name(name).unwrap())
}

fn type_name() -> impl Strategy<Value = TypeName> {
    (symbol(), symbol(), number()).prop_map(|(module, name, n)| TypeName::new(module, name, n))
}

fn proc_name() -> BoxedStrategy<ProcName> {
    (kind(), type_name(), number())
        .prop_map(|(kind, n, mode)| PredName::new(kind, n.module, n.name, n.arity).mode(mode))
        .boxed()
}

fn ty() -> BoxedStrategy<Type> {
    let primitives = vec![Primitive::Int, Primitive::Uint8, Primitive::Char, Primitive::String];
    let leaf =
        prop_oneof![number().prop_map(Type::var), select(primitives).prop_map(Type::primitive)];
    leaf.prop_recursive(3, 6, 2, |inner| {
        let args = vec(inner, 0..3);
        prop_oneof![
            (type_name(), args.clone()).prop_map(|(name, args)| TypeKind::Named(name, args)),
            (kind(), args.clone()).prop_map(|(kind, args)| TypeKind::Closure(kind, args)),
            args.prop_map(TypeKind::Tuple),
        ]
        .prop_map(Type::new)
    })
    .boxed()
}

pub fn float() -> impl Strategy<Value = Float> {
    let edges = vec![0.0, -0.0, 1e21, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    prop_oneof![
        select(edges),
        any::<u64>().prop_map(f64::from_bits),
        any::<u64>().prop_map(|bits| f64::from_bits(bits | 0x7ff << 52)),
    ]
    .prop_map(Float::new)
}

fn functor() -> BoxedStrategy<Functor> {
    prop_oneof![
        5 => (symbol(), number()).prop_map(|(name, arity)| Functor::Named(name, arity)),
        2 => select(vec![Functor::Named("[]".into(), 0), Functor::Named("[|]".into(), 2)]),
        2 => number().prop_map(Functor::Tuple),
        1 => select(vec![i64::MIN, -1, 0, i64::MAX]).prop_map(Functor::Int),
        1 => select(vec![0, u64::MAX]).prop_map(Functor::Uint),
        1 => float().prop_map(Functor::Float),
        1 => any::<char>().prop_map(Functor::Char),
        1 => symbol().prop_map(Functor::String),
    ]
    .boxed()
}

fn node() -> impl Strategy<Value = ArgNode> {
    let step = prop_oneof![
        2 => (functor(), number()).prop_map(|(functor, field)| Step::Field(functor, field)),
        1 => option::of(ty()).prop_map(Step::Within),
        1 => option::of(ty()).prop_map(Step::Below),
    ];
    (number(), vec(step, 0..3)).prop_map(|(arg, path)| ArgNode::new(arg, path))
}

fn sharing() -> impl Strategy<Value = ForeignSharing> {
    option::of(vec((node(), node()), 0..3))
        .prop_map(|pairs| pairs.map_or(ForeignSharing::Unknown, ForeignSharing::Pairs))
}

fn scope() -> BoxedStrategy<ScopeKind> {
    let leaf = prop_oneof![symbol().prop_map(TraceGuard::Flag), symbol().prop_map(TraceGuard::Env)];
    let guard = leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|guard| TraceGuard::Not(Box::new(guard))),
            vec(inner.clone(), 0..3).prop_map(TraceGuard::All),
            vec(inner, 0..3).prop_map(TraceGuard::Any),
        ]
    });
    option::of(guard).prop_map(|guard| guard.map_or(ScopeKind::Commit, ScopeKind::Trace)).boxed()
}

fn simple_goal() -> impl Strategy<Value = GoalKind> {
    let placement = prop_oneof![
        select(vec![Placement::Heap, Placement::Static]),
        number().prop_map(|token| Placement::Reuse(TokenId(token))),
    ];
    prop_oneof![
        (var(), var()).prop_map(|(left, right)| GoalKind::Test { left, right }),
        (var(), var()).prop_map(|(to, from)| GoalKind::Assign { to, from }),
        (var(), var()).prop_map(|(to, from)| GoalKind::Cast { to, from }),
        var().prop_map(|cell| GoalKind::Free { cell }),
        (var(), number()).prop_map(|(cell, n)| GoalKind::Reuse { cell, token: TokenId(n) }),
        (var(), functor(), vars(), placement).prop_map(|(var, functor, args, placement)| {
            GoalKind::Construct { var, functor, args, placement }
        }),
        (var(), functor(), vars()).prop_map(|(var, functor, args)| GoalKind::Deconstruct {
            var,
            functor,
            args
        }),
        (var(), proc_name(), vars()).prop_map(|(var, proc, captured)| GoalKind::Closure {
            var,
            proc,
            captured
        }),
        (proc_name(), number(), vars()).prop_map(|(proc, n, args)| GoalKind::Call {
            proc,
            version: Version(n),
            args
        }),
        (var(), vars(), vec(mode(), 0..4), determinism()).prop_map(
            |(closure, args, modes, determinism)| {
                GoalKind::CallClosure { closure, args, modes, determinism }
            }
        ),
    ]
}

fn goal() -> BoxedStrategy<Goal> {
    let spanned = |(kind, span)| Goal::new(kind, span);
    let functor = functor();
    let scope = scope();
    let leaf = (simple_goal(), span()).prop_map(spanned);
    leaf.prop_recursive(4, 24, 2, move |goal| {
        let boxed = || goal.clone().prop_map(Box::new);
        let case = (vec(functor.clone(), 0..3), goal.clone()).prop_map(|(f, g)| Case::new(f, g));
        let kind = prop_oneof![
            3 => vec(goal.clone(), 0..4).prop_map(GoalKind::Conj),
            2 => vec(goal.clone(), 0..3).prop_map(GoalKind::Disj),
            1 => vec(goal.clone(), 0..3).prop_map(GoalKind::Parallel),
            1 => (var(), vec(case, 0..3)).prop_map(|(var, cases)| GoalKind::Switch { var, cases }),
            2 => (boxed(), boxed(), boxed())
                .prop_map(|(cond, then, otherwise)| GoalKind::IfThenElse { cond, then, otherwise }),
            1 => boxed().prop_map(GoalKind::Not),
            1 => (scope.clone(), boxed()).prop_map(|(kind, goal)| GoalKind::Scope { kind, goal }),
            1 => (boxed(), boxed(), boxed(), var(), boxed()).prop_map(
                |(body, then, otherwise, exception, handler)| {
                    GoalKind::Try { body, then, otherwise, exception, handler }
                }
            ),
        ];
        (kind, span()).prop_map(spanned)
    })
    .boxed()
}

fn body() -> impl Strategy<Value = Body> {
    let variable = (option::of(symbol()), ty()).prop_map(|(name, ty)| Variable::new(name, ty));
    let head = prop_oneof![vars(), (0..4u32).prop_map(|n| (0..n).map(VarId).collect())];
    let code = (vec(variable, 0..7), head, goal(), option::weighted(0.2, sharing())).prop_map(
        |(vars, head, goal, foreign)| {
            let mut code = Code::new(vars, head, goal);
            code.foreign = foreign;
            Body::Code(code)
        },
    );
    prop_oneof![
        12 => code,
        1 => sharing().prop_map(Body::Foreign),
        1 => Just(Body::Method),
        1 => symbol().prop_map(Body::GetMutable),
        1 => symbol().prop_map(Body::SetMutable),
        1 => symbol().prop_map(|reason| Body::Opaque(reason.to_string())),
    ]
}

fn proc() -> impl Strategy<Value = Proc> {
    let params = vec((ty(), mode()).prop_map(|(ty, mode)| Param::new(ty, mode)), 0..4);
    let signature = (params, determinism(), vec(number().prop_map(TypeVar), 0..3));
    let condition = ([(); 3].map(|()| vec(node(), 0..2)), vec(".{0,3}", 0..3)).prop_map(
        |([a, b, c], names)| {
            let mut condition = Condition::new(a, b, c);
            condition.reuse_variables = names.iter().map(|name| name.as_str().into()).collect();
            condition
        },
    );
    let origin = prop_oneof![
        select(vec![Origin::Declared, Origin::Generated]),
        proc_name().prop_map(Origin::Lambda),
        proc_name().prop_map(Origin::Instance),
        proc_name().prop_map(Origin::Clone),
    ];
    let rest =
        (number().prop_map(Version), vec(condition, 0..2), origin, any::<bool>(), any::<bool>());
    (proc_name(), span(), signature, body(), rest, vec(number(), 0..2), any::<bool>()).prop_map(
        |(name, span, (params, determinism, existential), body, rest, implied, fit_head)| {
            let mut proc = Proc::new(name, span, Signature::new(params, determinism), body);
            (proc.version, proc.conditions, proc.origin, proc.exported, proc.memoised) = rest;
            proc.signature.existential = existential;
            proc.implied = implied;
            if let Some(code) = proc.code().filter(|_| fit_head) {
                let head = code.head.iter().filter_map(|var| code.vars.get(var.index()));
                proc.signature.params = head.map(|var| Param::new(var.ty, Mode::In)).collect();
            }
            proc
        },
    )
}

fn type_def() -> impl Strategy<Value = TypeDef> {
    let field = (option::of(symbol()), ty()).prop_map(|(name, ty)| Field::new(name, ty));
    let constructor = (symbol(), vec(field, 0..3)).prop_map(|(name, f)| Constructor::new(name, f));
    let body = prop_oneof![
        1 => select(vec![TypeBody::Abstract, TypeBody::Atomic]),
        3 => vec(constructor, 0..3).prop_map(TypeBody::Union),
    ];
    (type_name(), body, (option::of(proc_name()), option::of(proc_name())), any::<bool>()).prop_map(
        |(name, body, procs, foreign)| {
            let mut definition = TypeDef::new(name, body);
            definition.foreign = foreign;
            (definition.equality, definition.comparison) = procs;
            definition
        },
    )
}

pub fn module() -> impl Strategy<Value = Module> {
    let mutable =
        (symbol(), ty(), proc_name(), any::<bool>()).prop_map(|(name, ty, initial, trailed)| {
            let mut mutable = Mutable::new(name, ty, initial);
            mutable.trailed = trailed;
            mutable
        });
    let declarations = (vec(symbol(), 0..3), vec(type_def(), 0..3), vec(mutable, 0..2));
    let procs = (vec(proc_name(), 0..2), vec(proc_name(), 0..2), vec(proc(), 0..4));
    (symbol(), symbol(), declarations, procs).prop_map(|(name, file, declarations, procs)| {
        let mut module = Module::new(name, file);
        (module.imports, module.types, module.mutables) = declarations;
        (module.initialisers, module.finalisers, module.procs) = procs;
        module
    })
}
