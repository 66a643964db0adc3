//! Importing S1000D procedures.

use crate::harness::docker::Servers;
use crate::harness::stock::*;
use crate::harness::*;

const CODE: &str = r#"modelIdentCode="M" systemDiffCode="A" systemCode="10" subSystemCode="1" subSubSystemCode="0" assyCode="00" disassyCode="00" disassyCodeVariant="A" infoCodeVariant="A" itemLocationCode="A""#;
const TASK: &str = "M-A-10-10-00-00A-100A-A";

fn module(prologue: &str, issue: &str, steps: &str) -> String {
    format!(
        r#"{prologue}<dmodule><identAndStatusSection><dmAddress><dmIdent><dmCode {CODE} infoCode="100"/><issueInfo issueNumber="{issue}" inWork="00"/></dmIdent>
        <dmTitle><techName>Valve</techName><infoName>Reseal</infoName></dmTitle></dmAddress></identAndStatusSection>
        <content><referencedApplicGroup><applic id="big"><displayText><simplePara>large valves</simplePara></displayText></applic></referencedApplicGroup>
        <procedure><preliminaryRqmts><reqSupplies><supplyDescr id="g"><name>Grease</name><reqQuantity unitOfMeasure="kg">0,25</reqQuantity></supplyDescr></reqSupplies>
        </preliminaryRqmts><mainProcedure>{steps}</mainProcedure></procedure></content></dmodule>"#
    )
}

#[test]
fn a_module_becomes_a_released_version_and_a_new_issue_a_new_one() {
    let muster = Muster::start();
    let steps = format!(
        r#"<proceduralStep><para>Apply <internalRef internalRefId="g"/>; see <dmRef><dmCode {CODE} infoCode="200"/></dmRef>.</para><figure/></proceduralStep>
        <proceduralStep><note><notePara>It stains.</notePara></note></proceduralStep>
        <proceduralStepAlts><proceduralStep applicRefId="big"><para>Use both hands.</para></proceduralStep></proceduralStepAlts>"#
    );
    let first = muster.file("1.xml", module("", "001", &steps));
    let report = String::from_utf8(muster.command(&["import", &first]).output().unwrap().stderr).unwrap();
    ["not carried over: figure (1)", "refers to M-A-10-10-00-00A-200A-A, which is absent"]
        .into_iter()
        .for_each(|part| assert_contains(&report, part));
    let markdown = muster.cli(&["task", "show", TASK]);
    for part in [
        "Needs Grease: 0.25 KGM",
        "**1** Apply Grease; see M-A-10-10-00-00A-200A-A.",
        "> NOTE: It stains.",
        "Check: Applies to large valves",
        "Use both hands.",
    ] {
        assert_contains(&markdown, part);
    }
    let shorter = |issue| {
        muster.file("2.xml", module("", issue, "<proceduralStep><para>Replace it.</para></proceduralStep>"))
    };
    assert_contains(
        &muster.cli_error(&["import", &shorter("001")]),
        "issue 001 is here already, with other content",
    );
    muster.cli(&["import", &shorter("002")]);
    muster.cli(&["import", &first]);
    assert_contains(&muster.cli(&["task", "show", TASK]), "Version 002 (released)");
}

#[test]
fn an_external_entity_is_never_fetched() {
    let muster = Muster::start();
    let prologue = format!(
        r#"<!DOCTYPE dmodule [<!ENTITY outside SYSTEM "file://{}">]>"#,
        muster.file("outside.txt", "fetched")
    );
    let file = muster
        .file("m.xml", module(&prologue, "001", "<proceduralStep><para>&outside;</para></proceduralStep>"));
    assert_contains(&muster.cli_error(&["import", &file]), "unknown entity reference 'outside'");
}

fn import_the_bike(muster: &Muster) -> (Vec<String>, String) {
    let files: Vec<_> = std::fs::read_dir(corpus("s1000d"))
        .unwrap()
        .map(|file| file.unwrap().path().to_str().unwrap().to_owned())
        .collect();
    let summary =
        muster.cli(&["import"].into_iter().chain(files.iter().map(String::as_str)).collect::<Vec<_>>());
    (files, summary)
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_the_bike_procedures_keep_every_step_and_requirement() {
    let muster = Muster::start();
    let (files, summary) = import_the_bike(&muster);
    assert_contains(&summary, "31 procedures with 228 steps and 105 requirements");
    let squeezed =
        |text: &str| text.replace("\\n", "").replace("\\\"", "\"").split_whitespace().collect::<String>();
    for file in &files {
        let source = std::fs::read_to_string(file).unwrap();
        let xml = roxmltree::Document::parse_with_options(
            &source,
            roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() },
        )
        .unwrap();
        let Some(procedure) = xml.descendants().find(|node| node.has_tag_name("procedure")) else { continue };
        let code = file.rsplit("DMC-").next().unwrap().split('_').next().unwrap();
        let document =
            muster.call("Task/GetTask", json!({"task": format!("task_method/{code}")}))["document"].clone();
        let stored =
            squeezed(&(document.to_string() + &muster.call("Condition/List", json!({})).to_string()));
        let within = |node: &roxmltree::Node<'_, '_>, names: &[&str]| {
            node.ancestors().any(|above| names.contains(&above.tag_name().name()))
        };
        let carried = ["proceduralStep", "reqCond", "name", "trade", "reqSafety"];
        for words in procedure.descendants().filter(|node| {
            node.is_text() && within(node, &carried) && !within(node, &["figure", "multimedia"])
        }) {
            assert!(stored.contains(&squeezed(words.text().unwrap())), "{code}: {:?}", words.text());
        }
        let required = ["person", "personnel", "supportEquipDescr", "supplyDescr", "spareDescr"];
        assert_eq!(
            members(&document["requires"]).len(),
            procedure.descendants().filter(|node| required.contains(&node.tag_name().name())).count(),
            "{code}"
        );
    }
    let before = muster.call("Task/List", json!({"pageSize": 1}))["cursor"].clone();
    assert_contains(&import_the_bike(&muster).1, "0 items, 0 conditions and 0 types of person are new");
    assert_eq!(muster.call("Task/List", json!({"pageSize": 1}))["cursor"], before);
}

fn replace_the_inner_tube(muster: Muster) {
    let muster = muster.catalogued();
    import_the_bike(&muster);
    muster.add_line("tubes", json!({"item": "resource_item/KT222/IT-001"}));
    muster.cli(&[
        "job",
        "WO-1",
        "S1000DBIKE-AAA-DA0-10-10-00AA-921A-A",
        "--subject",
        "external/bike-1",
        "--location",
        "store",
    ]);
    let profile = muster
        .file("rider.yaml", "qualifications: [{ qualification: 'qualification_type/Basic user, Operator' }]");
    let ready = || muster.cli(&["ready", "WO-1", "--crew", &profile]);
    let report = ready();
    assert!(
        report.starts_with("not ready\n")
            && report.contains("Inner tube: 1 EA short")
            && report.contains("The tire is removed.: not evaluated"),
        "{report}"
    );

    muster.cli(&["record", "tubes", "1", "EA"]);
    assert!(ready().starts_with("not known to be ready\n"));
    muster.cli(&["evaluate", "The tire is removed.", "external/bike-1", "--result", "true"]);
    assert!(ready().starts_with("ready\n"));
    for (command, figures) in [("allocate", "1 1 0 1"), ("issue", "1 0 1 0")] {
        muster.cli(&[command, "WO-1/KT222/IT-001"]);
        assert_eq!(
            values(&muster.fulfilment("WO-1/KT222/IT-001"), "required allocated issued outstanding"),
            figures
        );
        assert!(ready().starts_with("ready\n"));
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_an_inner_tube_is_replaced() {
    replace_the_inner_tube(Muster::embedded(&[]));
}

#[test]
#[ignore = "needs Docker and the corpus: make test-cluster"]
fn cluster_an_inner_tube_is_replaced() {
    let servers = Servers::start();
    replace_the_inner_tube(Muster::clustered(servers.backends.clone(), &[]));
}

#[test]
fn markup_that_carries_meaning_stays_in_the_words() {
    let muster = Muster::start();
    let cases = [
        (
            r#"<para><quantity><quantityGroup quantityUnitOfMeasure="N.m"><quantityValue>25</quantityValue><quantityTolerance>2</quantityTolerance></quantityGroup></quantity></para>"#,
            "25 N.m ± 2 N.m",
        ),
        (
            r#"<para><quantity><quantityGroup quantityGroupType="minimum"><quantityValue quantityUnitOfMeasure="mm">1</quantityValue></quantityGroup><quantityGroup quantityGroupType="maximum"><quantityValue quantityUnitOfMeasure="mm">3</quantityValue></quantityGroup></quantity></para>"#,
            "minimum 1 mm maximum 3 mm",
        ),
        ("<para>10<superScript>5</superScript> Pa of CO<subScript>2</subScript></para>", "10^5 Pa of CO_2"),
        (
            r#"<para>Look.</para><para applicRefId="big">Cut it.</para>"#,
            "Look.\nApplies to large valves: Cut it.",
        ),
    ];
    let steps = cases.map(|(xml, _)| format!("<proceduralStep>{xml}</proceduralStep>")).concat();
    muster.cli(&["import", &muster.file("m.xml", module("", "001", &steps))]);
    let stored = muster.call("Task/GetTask", json!({"task": format!("task_method/{TASK}")}));
    assert_eq!(each(&stored["document"]["steps"], "text"), cases.map(|(_, words)| words));
}

#[test]
fn a_module_is_read_in_the_encoding_that_it_declares() {
    let muster = Muster::start();
    let cases = [
        ("UTF-8", "é".as_bytes(), "é"),
        ("ISO-8859-1", &[0xe9], "é"),
        ("windows-1251", &[0xe9], "й"),
        ("Shift_JIS", &[0x82, 0xa0], "あ"),
    ];
    for (issue, (encoding, bytes, letter)) in cases.into_iter().enumerate() {
        let declaration = format!("<?xml version='1.0' encoding='{encoding}'?>");
        let xml = module(&declaration, &issue.to_string(), "<proceduralStep><para>~</para></proceduralStep>");
        let parts: Vec<_> = xml.split('~').map(str::as_bytes).collect();
        muster.cli(&["import", &muster.file("m.xml", parts.join(bytes))]);
        assert_contains(&muster.cli(&["task", "show", TASK]), &format!("**1** {letter}"));
    }
}
