use std::io::BufReader;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::*;

const HEAD: &[u8] = b"ISO-10303-21;\nHEADER;FILE_SCHEMA(('S { 1 0 }'));ENDSEC;\nDATA;\n";
const TAIL: &[u8] = b"\nENDSEC;END-ISO-10303-21;";

type Read = Result<(u64, u64, Vec<(String, Vec<Value<'static>>)>), Error>;

/// With a tiny buffer, so that every token is cut somewhere.
fn read(file: &[u8]) -> Vec<Read> {
    let (mut reader, mut all) = (Reader::new(BufReader::with_capacity(3, file), None), Vec::new());
    assert_eq!(reader.header().unwrap().schemas, ["S"]);
    let own = |part: Part<'_>| {
        (part.entity.to_string(), part.parameters.into_iter().map(Value::into_owned).collect())
    };
    reader.instances(|read| {
        all.push(read.map(|found| (found.id, found.line, found.parts.into_iter().map(own).collect())))
    });
    all
}

fn data(data: &[u8]) -> Vec<Read> {
    read(&[HEAD, data, TAIL].concat())
}

fn single(parameter: &[u8]) -> Result<Value<'static>, Error> {
    Ok(data(&[b"#1=A(", parameter, b");"].concat()).remove(0)?.2.remove(0).1.remove(0))
}

#[test]
fn decodes_every_escape() {
    let cases: [(&[u8], &str); 14] = [
        (b"it@@s; /* not */", "it's; /* not */"),
        (br"a\\b", r"a\b"),
        (br"\S\Drger", "Ärger"),
        (br"\S\@@", "§"),
        (br"\PE\\S\*\S\U\PA\\S\U", "ЊеÕ"),
        (br"\X\E9\X\0A", "é\n"),
        (br"\X2\04140435\X0\!", "Де!"),
        (br"\X2\D83DDE00\X0\\X4\0001F600\X0\", "😀😀"),
        (b"\\X2\\04\r\n14\\X0\\", "Д"),
        ("Деталь".as_bytes(), "Деталь"),
        (b"\xc4\xe5\xf2\xe0\xeb\xfc M8", "Деталь M8"),
        (b"Gr\xf6\xdfe", "Größe"),
        (br"C:\temp\x", r"C:\temp\x"),
        (b"", ""),
    ];
    for (written, meant) in cases {
        let quoted: Vec<_> =
            [b"@", written, b"@"].concat().iter().map(|b| if *b == b'@' { b'\'' } else { *b }).collect();
        assert_eq!(single(&quoted), Ok(Value::string(meant)));
    }
    for broken in
        [r"'\X\G1'", r"'\X2\041\X0\'", r"'\X2\0414'", r"'\X2\D83D\X0\'", r"'\X4\00110000\X0\'", r"'\X\é'"]
    {
        assert!(single(broken.as_bytes()).is_err(), "{broken}");
    }
}

#[test]
fn keeps_numbers_exact() {
    for (written, meant) in [
        ("12345678901234567.891", Some("12345678901234567.891")),
        ("1.", Some("1")),
        ("-1.5E-3", Some("-0.0015")),
        ("+0.0125E+02", Some("1.25")),
        ("7.E3", Some("7000")),
        ("0.E0", Some("0")),
        ("1.E-2147483648", None),
    ] {
        let Ok(Value::Number(number)) = single(written.as_bytes()) else { panic!("{written}") };
        assert_eq!(number.decimal().as_deref(), meant);
    }
}

#[test]
fn reads_complex_instances_comments_and_forward_references() {
    let found = data(b"/* one;\n' */ #1 = ( A(#2) /**/ b(*, $, (), .T., \"0F\", M(2)) ) ;\r\n#2=C();");
    let second = vec![
        Value::Derived,
        Value::Unset,
        Value::List(Vec::new()),
        Value::Enumeration("T".into()),
        Value::Binary("0F".into()),
        Value::typed("M", Value::Number(Number::integer(2))),
    ];
    assert_eq!(found[0], Ok((1, 5, vec![("A".into(), vec![Value::Reference(2)]), ("B".into(), second)])));
    assert_eq!(found[1], Ok((2, 6, vec![("C".into(), Vec::new())])));
}

#[test]
fn names_the_line_and_instance_of_each_fault_and_goes_on() {
    let deep = format!("#4=A({});", "(".repeat(100_000));
    let found = data(&[b"#1=A(1,\n,2);\n#2=A(?);\n#3=A();\n", deep.as_bytes(), b"\n#5=A('open);"].concat());
    let shown: Vec<_> =
        found.iter().map(|read| read.as_ref().map_or_else(Error::to_string, |_| "fine".into())).collect();
    assert_eq!(
        shown,
        [
            "line 5, #1: expected a value, but found \",\"",
            "line 6, #2: \"?\" cannot stand here",
            "fine",
            "line 8, #4: lists are nested more than 64 deep",
            "line 9, #5: a string never ends",
        ]
    );
    assert!(read(&[HEAD, b"#1=A();"].concat())[1].as_ref().unwrap_err().message.contains("cut short"));
}

fn value() -> impl Strategy<Value = Value<'static>> {
    let leaf = prop_oneof![
        Just(Value::Unset),
        any::<i64>().prop_map(|number| Value::Number(Number::integer(number))),
        any::<u64>().prop_map(Value::Reference),
        prop::collection::vec(any::<char>(), 0..12).prop_map(|text| Value::string(String::from_iter(text))),
        r"[\\'SXP024;/*]{0,12}".prop_map(Value::string),
    ];
    leaf.prop_recursive(3, 16, 4, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Value::List),
            inner.prop_map(|value| Value::typed("T", value))
        ]
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Config::default() })]

    #[test]
    fn reads_back_what_it_writes(values in prop::collection::vec(value(), 0..5)) {
        let mut file = Vec::new();
        let mut writer = Writer::new(&mut file, &Header { schemas: vec!["S".into()], ..Header::default() }).unwrap();
        writer.instance(7, "a", &values).unwrap();
        writer.finish().unwrap();
        prop_assert!(file.is_ascii() && recognises(&file));
        prop_assert_eq!(read(&file), [Ok((7, 8, vec![("A".to_owned(), values)]))]);
    }
}
