//! The schemas in `schemas/` accept what ctgc writes, and name every field that it may write.

use std::collections::BTreeSet;

use ctgc::hlds::{self, json, text};
use ctgc::{Inputs, ModuleSummary, Options, report};
use serde::de::{self, DeserializeOwned, Visitor};
use serde_json::{Value, json};

use crate::formats::{SUMMARIES, TOUR, pointers};
use crate::{load, mercury_files};

fn path(schema: &str) -> String {
    format!("{}/schemas/{schema}.schema.json", env!("CARGO_MANIFEST_DIR"))
}

fn validator(schema: &str) -> impl Fn(&Value) -> Result<(), String> + use<> {
    let mut schemas = boon::Schemas::new();
    let index = boon::Compiler::new().compile(&path(schema), &mut schemas).unwrap();
    move |value| schemas.validate(value, index).map_err(|error| format!("{error:#}"))
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn tour() -> Value {
    parse(&json::write(&text::read("tour.hlds".into(), TOUR).unwrap().modules))
}

#[test]
fn what_is_written_is_valid() {
    let [is_hlds, is_summary, is_report] = ["hlds", "summary", "report"].map(validator);
    is_hlds(&tour()).unwrap();
    SUMMARIES.iter().for_each(|(_, text)| is_summary(&parse(text)).unwrap());
    let mut options = Options::default();
    options.cell_cache = true;
    for file in [mercury_files("tests/cases/reach"), mercury_files("tests/sites")].concat() {
        let program = load(&Inputs::new().path(file));
        let analysis = program.analyze(&options);
        is_hlds(&parse(&json::write(&analysis.annotated()))).unwrap();
        is_report(&json!(analysis.report_from(&program.find("main/2")))).unwrap();
        analysis.summaries().iter().for_each(|it| is_summary(&parse(&it.to_json())).unwrap());
    }
}

#[test]
fn what_is_written_in_format_2_is_valid_and_reads_back() {
    let [is_hlds, is_summary, is_report] = ["hlds", "summary", "report"].map(validator);
    let program = load(&Inputs::new().path("tests/cases/further").hlds_format(2));
    let analysis = program.analyze(&Options::default());
    let annotated = analysis.annotated();
    let written = json::write(&annotated);
    is_hlds(&parse(&written)).unwrap();
    for construct in
        ["takes", "gives", "passed", "received", "existing", "open_closure", "intact_on_failure"]
    {
        assert!(written.contains(&format!("\"{construct}\"")), "nothing has `{construct}`");
    }
    assert_eq!(json::read("copy".into(), &written).unwrap().modules, annotated);
    assert_eq!(text::read("copy".into(), &text::write(&annotated)).unwrap().modules, annotated);
    is_report(&json!(analysis.report())).unwrap();
    analysis.summaries().iter().for_each(|it| is_summary(&parse(&it.to_json())).unwrap());
}

#[test]
fn a_stray_field_is_invalid_anywhere() {
    let program = load(&Inputs::new().path("examples/lists.m"));
    let report = json!(program.analyze(&Options::default()).report_from(&program.find("main/2")));
    for (schema, value) in
        [("hlds", tour()), ("summary", parse(SUMMARIES[1].1)), ("report", report)]
    {
        let validate = validator(schema);
        for place in pointers(&value).iter().filter(|it| value.pointer(it).unwrap().is_object()) {
            let mut copy = value.clone();
            copy.pointer_mut(place).unwrap()["stray"] = json!(0);
            assert!(validate(&copy).is_err(), "{schema} takes anything at {place}");
        }
    }
}

type Names = BTreeSet<String>;

/// The properties and the constants that a part of a schema allows.
fn allowed(schema: &Value) -> Names {
    let items = |key| schema[key].as_array().into_iter().flatten();
    let properties = schema["properties"].as_object().into_iter().flat_map(|it| it.keys().cloned());
    let constants = items("enum").map(|word| word.as_str().unwrap().to_owned());
    properties.chain(constants).chain(items("anyOf").flat_map(allowed)).collect()
}

/// Fails with the names of the fields or variants that it is asked for.
struct Probe;

impl<'de> de::Deserializer<'de> for Probe {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
        panic!("this is neither a struct nor an enum")
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        _: V,
    ) -> Result<V::Value, Self::Error> {
        Err(de::Error::custom(fields.join(" ")))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Self::Error> {
        self.deserialize_struct(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map identifier ignored_any
    }
}

fn names<T: DeserializeOwned>() -> Names {
    T::deserialize(Probe).err().unwrap().to_string().split(' ').map(String::from).collect()
}

/// The fields of the private type at `place` in a summary, from the complaint about a stray one.
fn names_in_summary(place: &str) -> Names {
    let mut summary = parse(SUMMARIES[1].1);
    summary.pointer_mut(place).unwrap()["stray"] = json!(0);
    let complaint = serde_json::from_value::<ModuleSummary>(summary).unwrap_err().to_string();
    complaint.split('`').skip(3).step_by(2).map(String::from).collect()
}

/// Output does not show the fields that are left out when empty, so the types themselves are asked.
#[test]
fn every_field_and_variant_is_in_its_schema() {
    let goal =
        names::<hlds::GoalKind>().into_iter().chain(["span", "tokens"].map(String::from)).collect();
    let hlds = vec![
        ("module", names::<hlds::Module>()),
        ("type_definition", names::<hlds::TypeDef>()),
        ("type_body", names::<hlds::TypeBody>()),
        ("constructor", names::<hlds::Constructor>()),
        ("field", names::<hlds::Field>()),
        ("mutable", names::<hlds::Mutable>()),
        ("proc", names::<hlds::Proc>()),
        ("token_param", names::<hlds::TokenParam>()),
        ("call_tokens", names::<hlds::CallTokens>()),
        ("origin", names::<hlds::Origin>()),
        ("signature", names::<hlds::Signature>()),
        ("param", names::<hlds::Param>()),
        ("mode", names::<hlds::Mode>()),
        ("determinism", names::<hlds::Determinism>()),
        ("body", names::<hlds::Body>()),
        ("foreign_sharing", names::<hlds::ForeignSharing>()),
        ("code", names::<hlds::Code>()),
        ("variable", names::<hlds::Variable>()),
        ("goal", goal),
        ("case", names::<hlds::Case>()),
        ("scope_kind", names::<hlds::ScopeKind>()),
        ("trace_guard", names::<hlds::TraceGuard>()),
        ("placement", names::<hlds::Placement>()),
        ("condition", names::<hlds::Condition>()),
        ("node", names::<hlds::ArgNode>()),
        ("step", names::<hlds::Step>()),
    ];
    let summary = vec![
        ("", names::<ModuleSummary>()),
        ("stamp", names_in_summary("/source")),
        ("entry", names_in_summary("/procedures/0")),
        ("summary", names_in_summary("/procedures/0/summary")),
        ("partly_read", names_in_summary("/procedures/0/summary/partly_read/0")),
        ("used", names_in_summary("/uses/0")),
        ("basis", names_in_summary("/rests_on/0")),
    ];
    let report = vec![
        ("", names::<report::Report>()),
        ("options", names::<Options>()),
        ("procedure", names::<report::Procedure>()),
        ("status", names::<report::Status>()),
        ("direct_site", names::<report::DirectSite>()),
        ("indirect_site", names::<report::IndirectSite>()),
        ("missed_site", names::<report::MissedSite>()),
        ("fresh_site", names::<report::FreshSite>()),
        ("freed_cell", names::<report::FreedCell>()),
        ("pattern", names::<report::Pattern>()),
        ("opaque_import", names::<report::OpaqueImport>()),
        ("work", names::<report::Work>()),
    ];
    for (file, types) in [("hlds", hlds), ("summary", summary), ("report", report)] {
        let schema = parse(&std::fs::read_to_string(path(file)).unwrap());
        for (name, fields) in types {
            let part = if name.is_empty() { &schema } else { &schema["$defs"][name] };
            assert_eq!(allowed(part), fields, "`{name}` in {}", path(file));
        }
    }
}
