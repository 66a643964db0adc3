use std::collections::HashMap;

use muster_api::v1::{Logical, Quantity, TypedValue};
use muster_api::{Error, Units};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Explained, Expression, Inputs, Type, Value};

fn parsed(source: &str) -> Result<Expression, Error> {
    let quantity = |unit| Type::of_literal(Quantity::standard_unit(unit).unwrap());
    let types = [
        ("a b c", Type::Boolean),
        ("x y", Type::NUMBER),
        ("p", quantity("bar")),
        ("t u", quantity("CEL")),
        ("s", Type::Text),
        ("d", Type::Time),
    ];
    let declared: HashMap<_, _> =
        types.iter().flat_map(|(names, ty)| names.split(' ').map(|name| (name.to_owned(), *ty))).collect();
    let expression = Expression::parse(source)?;
    expression.check(&declared).map(|()| expression)
}

/// `values` is such as `a=true, p=2 bar`.
fn evaluate(source: &str, values: &str) -> Explained {
    let mut inputs = Inputs { now: "2026-03-10T00:00:00Z".parse().unwrap(), ..Inputs::default() };
    for (name, text) in values.split(", ").filter_map(|pair| pair.split_once('=')) {
        let value = match (name, text.split_once(' ')) {
            ("a" | "b" | "c", _) => TypedValue { boolean: text.parse().ok(), ..Default::default() },
            ("s", _) => TypedValue { text: Some(text.into()), ..Default::default() },
            ("d", _) => TypedValue { time: text.parse().ok(), ..Default::default() },
            (_, Some((value, unit))) => TypedValue {
                quantity: Some(Quantity { value: value.into(), unit: unit.into() }),
                ..Default::default()
            },
            (_, None) => TypedValue { number: Some(text.into()), ..Default::default() },
        };
        inputs.values.insert(name.into(), (Value::of(&value, &Units::default()).unwrap(), text.into()));
    }
    parsed(source).unwrap().evaluate(&inputs)
}

#[test]
fn the_truth_tables_are_kleenes() {
    // Rows are a, and columns b: true, unknown, false.
    for (source, table) in [
        ("a and b", "TUF UUF FFF"),
        ("a or b", "TTT TUU TUF"),
        ("not a", "FFF UUU TTT"),
        ("a == b", "TUF UUU FUT"),
        ("a != b", "FUT UUU TUF"),
    ] {
        let rows = ["a=true", "", "a=false"].map(|a| {
            ["b=true", "", "b=false"]
                .map(|b| evaluate(source, &format!("{a}, {b}")).result.to_string()[..1].to_owned())
                .concat()
        });
        assert_eq!(rows.join(" "), table, "{source}");
    }
}

#[test]
fn every_construct_gives_its_result() {
    for case in [
        "p < 2 bar | p=190 kPa | TRUE",
        "p < 2 bar | p=200 kPa | FALSE",
        "p * 1 m2 * 1 m == 200 kN·m | p=2 bar | TRUE",
        "x + 2 * 3 == 7 and (x + 2) * 3 == 9 and -x < 0 and 8 / 4 / 2 == x | x=1 | TRUE",
        "x / 3 * 3 == 1 and 0.1 + 0.2 == 0.3 | x=1 | TRUE",
        "x between 1 and 3 and x not between 4 and 5 | x=3 | TRUE",
        "x between y and 3 | x=4 | FALSE",
        "x between y and 3 | x=2 | UNKNOWN",
        "x in [1, y] | x=1 | TRUE",
        "x in [1, y] | x=2 | UNKNOWN",
        "3 in [x] and 1 in < 3 cm and x > 1 PR | x=3 | TRUE",
        r#"s not in ["ok", "a \"b\""] | s=a "b" | FALSE"#,
        "t == 212 °F and t > 373 K | t=100 CEL | TRUE",
        "t < -40 degC | t=-41 FAH | TRUE",
        "t - u <= 5 K and t > u + 4 K | t=68 FAH, u=15 CEL | TRUE",
        "now - d < 10 d and d + 9 d == now | d=2026-03-01T00:00:00Z | TRUE",
        r#"d >= time("2026-03-01T01:00:00+01:00") | d=2026-03-01T00:00:00Z | TRUE"#,
        "x != 0 and 1 / x > 2 | x=0 | FALSE",
        "1 / x > 2 | x=0 | UNKNOWN",
        "NOT a AND `b` OR c | a=true, b=true, c=true | TRUE",
        "(x > 1) == a | x=2, a=true | TRUE",
    ] {
        let [source, values, expected] = case.split(" | ").collect::<Vec<_>>()[..] else { panic!("{case}") };
        assert_eq!(evaluate(source, values).result.to_string(), expected, "{case}");
    }
}

#[test]
fn faults_have_their_position() {
    for (source, message) in [
        ("p <", "at character 4: expected a value or a name, found the end"),
        ("x = 1", "at character 3: write `==` to compare"),
        ("1 < x < 3", "at character 7: expected an operator"),
        (
            "t > 5 °C and p < 2 kg",
            "at character 18: \"2 kg\" is a quantity of mass, but \"p\" is a quantity of pressure",
        ),
        ("p < 2", "at character 5: \"2\" is a number"),
        ("p < 2 KG", "at character 7: \"KG\" is not a known unit"),
        ("x + 1", "at character 1: \"x + 1\" is a number, where true or false is needed"),
        ("a or z", "at character 6: \"z\" is not a declared parameter"),
        ("s < \"b\"", "which has no order"),
        ("t - u < 5 °C", "temperature difference (write those in K)"),
        ("t < u + 5 °C", "`+` does not apply"),
        ("d > time(\"2026-03-01\")", "at character 5: needs a time with its zone"),
        (&format!("{}a{}", "(".repeat(33), ")".repeat(33)), "nested more than 32 deep"),
        (&format!("{}x > 0", "x+".repeat(300)), "more than 500 terms"),
        (&" ".repeat(4097), "the limit is 4096"),
    ] {
        let found = parsed(source).err().expect(source).message;
        assert!(found.contains(message), "{source}: {found}");
    }
    assert_eq!(evaluate(&format!("{}x == 248", "x+".repeat(247)), "x=1").result, Logical::True);
}

fn expressions() -> impl Strategy<Value = String> {
    let number = prop_oneof!["[xy]", "[0-3]"].prop_recursive(2, 6, 2, |inner| {
        (inner.clone(), "[-+*/]", inner).prop_map(|(a, op, b)| format!("({a} {op} {b})"))
    });
    let leaf = prop_oneof![
        "[abc]",
        (number.clone(), "<|<=|==|!=|>", number.clone()).prop_map(|(a, op, b)| format!("{a} {op} {b}")),
        (number.clone(), number.clone(), number.clone())
            .prop_map(|(a, b, c)| format!("{a} between {b} and {c}")),
        (number.clone(), number.clone(), number).prop_map(|(a, b, c)| format!("{a} in [{b}, {c}]")),
    ];
    leaf.prop_recursive(4, 16, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|a| format!("not ({a})")),
            (inner.clone(), "and|or|==", inner).prop_map(|(a, op, b)| format!("({a}) {op} ({b})"))
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1254), failure_persistence: None, ..Default::default() })]

    #[test]
    fn supplying_a_missing_value_never_overturns_an_answer(source in expressions(), truths: [bool; 3], numbers in [0..4, 0..4], first: [bool; 5], later: [bool; 5]) {
        let [a, b, c] = truths;
        let all = [format!("a={a}"), format!("b={b}"), format!("c={c}"), format!("x={}", numbers[0]), format!("y={}", numbers[1])];
        let given = |is_given: &dyn Fn(usize) -> bool| (0..5).filter(|index| is_given(*index)).map(|index| all[index].clone()).collect::<Vec<_>>().join(", ");
        let (before, after) = (evaluate(&source, &given(&|index| first[index])), evaluate(&source, &given(&|index| first[index] || later[index])));
        prop_assert!(before.result == Logical::Unknown || before.result == after.result);
    }

    #[test]
    fn any_text_is_evaluated_or_refused(source in r#"(a|x|t|1|0\.5|°C|in|not|between|and|time|condition|[-+/<=()\[\],"`\\é ]){0,14}"#) {
        match parsed(&source) {
            Ok(expression) => prop_assert!(!expression.evaluate(&Inputs::default()).clauses.is_empty()),
            Err(error) => prop_assert!(error.message.starts_with("at character")),
        }
    }
}
