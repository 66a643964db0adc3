use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Model, parse};

const SAMPLE: &str = r"
SCHEMA Base '{ version 1 }';
CONSTANT limit : INTEGER := 2 ** 3; END_CONSTANT;
TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT (Tool); END_TYPE;
TYPE colour = EXTENSIBLE ENUMERATION OF (red, green); END_TYPE;
(* a remark (* within *) a remark *)
-- Something to
-- work with.
ENTITY Tool SUPERTYPE OF (ONEOF (Drill, Saw) ANDOR Drill);
  name, code : STRING(8) FIXED; -- What it is called.
  parts : OPTIONAL LIST [1:limit] OF UNIQUE item;
DERIVE size : INTEGER := SIZEOF(QUERY(p <* parts | NOT (p :=: SELF)));
INVERSE kits : SET OF Tool FOR parts;
UNIQUE UR1: name, code;
WHERE WR1: {0 < size <= 3} AND (name <> 'it''s');
END_ENTITY;
ENTITY Drill SUBTYPE OF (Tool);
  bits : SET OF Tool;
  SELF\Tool.parts RENAMED chucks : LIST [1:2] OF Tool;
END_ENTITY;
entity Saw subtype of (Tool); end_entity;
SUBTYPE_CONSTRAINT tools FOR Tool; ABSTRACT SUPERTYPE; TOTAL_OVER (Drill, Saw); END_SUBTYPE_CONSTRAINT;
FUNCTION count(all : AGGREGATE:a OF GENERIC:g; n : INTEGER) : INTEGER;
  LOCAL total : INTEGER := 0; END_LOCAL;
  REPEAT i := 1 TO HIINDEX(all) BY 1 WHILE total < n;
    CASE i OF 1, 2 : total := total + 1; OTHERWISE : BEGIN ESCAPE; END; END_CASE;
  END_REPEAT;
  IF total > 1.5E0 THEN RETURN (?); ELSE RETURN (total); END_IF;
END_FUNCTION;
RULE few FOR (Tool); WHERE WR1: count(Tool, 3) IN [1, 2:2]; END_RULE;
END_SCHEMA;
SCHEMA More;
USE FROM Base;
TYPE left = EXTENSIBLE SELECT BASED_ON item WITH (Nut); END_TYPE;
TYPE right = SELECT BASED_ON item WITH (Bolt); END_TYPE;
ENTITY Nut; END_ENTITY;
ENTITY Bolt; END_ENTITY;
END_SCHEMA;
";

fn fault(source: &str) -> String {
    let checked = parse("a.exp", source).and_then(|schemas| Model::new(&schemas).check());
    checked.unwrap_err().to_string()
}

#[test]
fn a_redeclared_attribute_keeps_its_place() {
    let schemas = parse("a.exp", SAMPLE).unwrap();
    let model = Model::new(&schemas);
    model.check().unwrap();
    let attributes = model.attributes(model.entity("DRILL").unwrap()).unwrap();
    let shown: Vec<_> = attributes.iter().map(|a| format!("{} {} {}", a.name, a.optional, a.ty)).collect();
    assert_eq!(
        shown,
        [
            "name false STRING",
            "code false STRING",
            "chucks false LIST [1:2] OF TOOL",
            "bits false SET [0:?] OF TOOL"
        ]
    );
    assert_eq!(attributes[0].remark, "What it is called.");
    let tool = model.entity("tool").unwrap();
    assert_eq!(tool.remark, "Something to work with.");
    assert_eq!(tool.rules.len(), 2);
    assert!(model.is_abstract(tool));
}

#[test]
fn a_select_has_its_extensions_but_not_its_siblings() {
    let schemas = parse("a.exp", SAMPLE).unwrap();
    let model = Model::new(&schemas);
    let members = |name| model.members(name).iter().map(|e| e.name.text.clone()).collect::<Vec<_>>();
    assert_eq!(members("item"), ["Bolt", "Nut", "Tool"]);
    assert_eq!(members("left"), ["Nut", "Tool"]);
}

#[test]
fn faults_give_file_line_and_column() {
    for (body, message) in [
        ("ENTITY a;\n  b STRING;", "a.exp:3:5: expected `:`, found `STRING`"),
        ("ENTITY a;\nENTITY b;", "a.exp:3:1: expected `END_ENTITY`, found `ENTITY`"),
        ("ENTITY a; WHERE x: 1 + ;", "a.exp:2:24: expected an expression, found `;`"),
        ("(* é *) (* open", "a.exp:2:9: this remark is never closed with `*)`"),
        ("TYPE a = 'x", "a.exp:2:10: this string is never closed"),
        ("TYPE é", "a.exp:2:6: unexpected character 'é'"),
        ("USE FROM t;", "a.exp:2:10: there is no schema `t`"),
        ("ENTITY a; b : c; END_ENTITY;", "a.exp:2:15: `c` is not declared in s or in a schema that it uses"),
        ("ENTITY a SUBTYPE OF (a); END_ENTITY;", "a.exp:2:22: `a` is its own supertype"),
        ("ENTITY a; END_ENTITY;\nENTITY A; END_ENTITY;", "a.exp:3:8: `A` is already declared at a.exp:2:8"),
        ("ENTITY a; SELF\\a.b : REAL; END_ENTITY;", "a.exp:2:18: a inherits no attribute `b` from `a`"),
        ("TYPE a = SELECT BASED_ON a; END_TYPE;", "a.exp:2:26: `a` is not an extensible select"),
    ] {
        assert_eq!(fault(&format!("SCHEMA s;\n{body}\nEND_SCHEMA;")), message);
    }
}

#[test]
fn deep_nesting_is_an_error() {
    for (start, repeated) in [
        ("ENTITY a; WHERE ", "("),
        ("ENTITY a; WHERE ", "a["),
        ("ENTITY a SUPERTYPE OF ", "("),
        ("TYPE a = ", "SET OF "),
        ("PROCEDURE p; ", "BEGIN "),
        ("PROCEDURE p; ", "CASE a OF 1: "),
        ("", "PROCEDURE p; "),
    ] {
        let message = fault(&format!("SCHEMA s; {start}{}", repeated.repeat(20_000)));
        assert!(message.ends_with("nested more than 100 deep"), "{repeated}: {message}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_schema_is_read_or_refused_at_a_real_line(at in 0..SAMPLE.len(), cut in 0..40_usize, insert in "[ -~é\n]{0,4}") {
        let source = format!("{}{insert}{}", &SAMPLE[..at], &SAMPLE[(at + cut).min(SAMPLE.len())..]);
        if let Err(error) = parse("a.exp", &source).and_then(|schemas| Model::new(&schemas).check()) {
            prop_assert!((1..=source.split('\n').count()).contains(&error.position.line));
        }
    }
}
