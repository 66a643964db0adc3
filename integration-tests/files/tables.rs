//! Tables as people save them.

use super::*;

pub const CLEAN: &str = "time,item,location,quantity,unit
2026-03-01T08:00:00Z,007,Склад главный,1234.5,KGM
2026-03-14T00:00:00Z,007,Склад главный,-13.75,KGM
2026-03-14T00:00:00Z,0042,Склад главный,3,H87
";

/// Keys come from content, so a file gives the clean file's result exactly if it adds nothing to it.
#[track_caller]
pub fn assert_like_clean(muster: &Muster, content: impl AsRef<[u8]>, flags: &str) {
    let file = muster.file("variant", content);
    let said = muster.cli(&["import", &file].into_iter().chain(flags.split_whitespace()).collect::<Vec<_>>());
    assert_eq!(
        said,
        "created 0 items, 0 locations, 0 stock lines and 0 events; 3 events were already recorded\n"
    );
}

pub fn with_clean() -> Muster {
    let muster = server();
    muster.cli(&["import", &muster.file("clean.csv", CLEAN)]);
    assert_eq!(stock(&muster), ["0042,Склад главный,,H87,3,0,3", "007,Склад главный,,KGM,1220.75,0,1220.75"]);
    muster
}

#[test]
fn every_way_of_saving_gives_the_result_of_the_clean_file() {
    let muster = with_clean();
    let semicolons = CLEAN.replace(',', ";").replace('.', ",");
    let dated = |first: &str, second: &str| {
        semicolons.replace("2026-03-01T08:00:00Z", first).replace("2026-03-14T00:00:00Z", second)
    };
    for text in [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace('\n', ",,\n,,,\n\n"),
        format!("Movements, March\nMade on,2026-04-01\n\n{CLEAN}{}", CLEAN.lines().next().unwrap()),
        format!("sep=;\n{semicolons}"),
        CLEAN.replace("time,item,location,quantity,unit", " Date ,ITEM,Location\u{a0},Qty.,UoM"),
        CLEAN.replace("1234.5", "\"1,234.50\"").replace("-13.75", "(13.75)"),
        CLEAN.replace("1234.5", "1.2345E+03").replace(",007,", ",=\"007\","),
        semicolons.replace("1234", "1.234").replace("-13,75", "13,75-"),
        semicolons.replace("1234", "1\u{a0}234").replace("-13", "−13"),
        CLEAN.replace("KGM", "kg").replace("H87", "pcs"),
        CLEAN.replace("KGM", "KG").replace("H87", "шт."),
        dated("2026-03-01 08:00", "2026-03-14"),
        dated("01.03.2026 8:00:00", "14.03.2026"),
        dated("01/03/2026 08:00", "14/03/2026"),
        dated("3/1/26 8:00 AM", "3/14/26 12:00 AM"),
        dated("1-Mar-26 08:00", "March 14th, 2026"),
        dated("2026/3/1 09:00 +01:00", "20260314"),
        dated("2026年3月1日 08:00", "Sat, 14 Mar 2026 00:00:00 GMT"),
        dated("46082,3333333333", "46095"),
        dated("01.03.2026;08:00", "14.03.2026;").replace("time", "Date;Time"),
        format!("{CLEAN}Total,,,1223.75,\nPage 1 of 1,,,,"),
    ] {
        assert_like_clean(&muster, text, "");
    }
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for bytes in
        [wide("\u{feff}", u16::to_le_bytes), wide("\u{feff}", u16::to_be_bytes), wide("", u16::to_le_bytes)]
    {
        assert_like_clean(&muster, bytes, "");
    }
    assert_like_clean(&muster, encoding_rs::WINDOWS_1251.encode(&semicolons).0, "");
    assert_like_clean(&muster, encoding_rs::IBM866.encode(CLEAN).0, "--encoding cp866");
    assert_like_clean(&muster, dated("2026-03-01 16:00", "2026-03-14 08:00"), "--timezone Asia/Shanghai");
}

#[test]
fn names_come_through_legacy_code_pages() {
    let muster = server();
    for (encoding, name) in [
        (encoding_rs::GBK, "不锈钢六角螺栓"),
        (encoding_rs::WINDOWS_1251, "Болт шестигранный"),
        (encoding_rs::WINDOWS_1252, "Écrou à tête carrée"),
    ] {
        let table = format!("item,name\nbolt,{name}\n");
        assert_contains(
            &muster.cli_and_notes(&["import", &muster.file("i.csv", encoding.encode(&table).0)]),
            encoding.name(),
        );
        assert_eq!(muster.get("Catalog", "resource_item/bolt")["name"], name);
    }
}

#[test]
fn an_ambiguous_cell_is_named_with_the_flag_that_settles_it() {
    let muster = server();
    let file = |rows: &str| {
        muster.file(
            "m.csv",
            format!(
                "time;item;location;quantity;unit\n{}",
                rows.replace('@', ";i;l;").replace('\n', ";kg\n")
            ),
        )
    };
    for (rows, parts) in [
        ("2026-03-01@1,375\n", &["m.csv:2: quantity: \"1,375\"", "--decimal comma"][..]),
        (
            "\n\r2026-03-01@1.375\n".trim_start_matches('\n'),
            &["m.csv:3: quantity: \"1.375\"", "--decimal point"],
        ),
        ("2026-03-01@1.5\n2026-03-01@1,5\n", &["m.csv:3: quantity", "both"]),
        ("03/04/2026@1\n", &["m.csv:2: time: \"03/04/2026\"", "--date-order dmy"]),
        ("13/04/2026@1\n04/13/2026@1\n", &["not all in one order"]),
        ("26-03-14@1\n", &["--date-order"]),
        ("08:30@1\n", &["is not a time"]),
        ("2026-03-01;1,23457E+11;l;1\n", &["item: \"1,23457E+11\"", "as text"]),
        ("31.02.2026@1\n", &["is not a time"]),
        ("2026-03-01@1,23,4\n", &["is not a number"]),
        ("2026-03-01@\"1\n2026-03-01@2\n", &["m.csv:2: a quote is opened"]),
    ] {
        let error = muster.cli_error(&["import", &file(rows)]);
        parts.iter().for_each(|part| assert_contains(&error, part));
    }
    let tabs =
        muster.file("m.tsv", "time item location quantity unit\n14.03.2026 i l 1.250 kg".replace(' ', "\t"));
    assert_contains(&muster.cli_error(&["import", &tabs]), "--decimal");
    assert!(muster.everything().is_empty());
    muster.cli(&["import", &file("03/04/2026@1,375\n"), "--decimal", "comma", "--date-order", "mdy"]);
    muster.cli(&["import", &file("03/04/2026@1,375\n13/04/2026@13,75\n")]);
    assert_eq!([&*stock(&muster)[0]], ["i,l,,KGM,16.5,0,16.5"]);
    assert_eq!(
        fields(&muster, "resource_event", "time"),
        ["2026-03-04T00:00:00Z", "2026-04-03T00:00:00Z", "2026-04-13T00:00:00Z"]
    );
}

#[test]
fn issues_may_be_positive_or_have_a_direction() {
    let muster = with_clean();
    let issues = muster.file("i.csv", "Posted;Material;Menge\n15.03.2026;0042;1\n15.03.2026;0042;1\n");
    let flags = [
        "--map",
        "time=Posted",
        "--map",
        "item=Material",
        "--map",
        "quantity=Menge",
        "--set",
        "location=Склад главный",
        "--set",
        "unit=ea",
    ];
    muster.cli(&[&["import", &issues, "--direction", "decrease"], &flags[..]].concat());
    let directed = muster
        .file("d.csv", "Posted,Material,Menge,Direction\n2026-03-16,0042,10,In\n2026-03-17,0042,4,out\n");
    muster.cli(&[&["import", &directed], &flags[..]].concat());
    assert_eq!(stock(&muster)[0], "0042,Склад главный,,H87,7,0,7");
    let negative = muster.file("n.csv", "Posted,Material,Menge\n2026-03-18,0042,-1\n");
    assert_contains(
        &muster.cli_error(&[&["import", &negative, "--direction", "decrease"], &flags[..]].concat()),
        "quantities are positive",
    );
}

#[test]
fn each_kind_of_table_is_told_by_its_header_and_they_import_together() {
    let muster = server();
    let files = [
        "time,item,location,quantity,unit,requirement\n2026-03-01,oil,bin,20,l,\n2026-03-03,oil,bin,-2,l,WO-7/oil\n",
        "time,item,location,counted,unit\n2026-03-02,oil,bin,19,l\n",
        "Item,Name\noil,=Engine oil\n",
        "location,name,parent\nbin,Bin,hall\nhall,Hall,site\n",
        "category,parent,product\nlubricants,fluids,10W-40\nlubricants,consumables,\n",
        "requirement,item,quantity,unit,for\nWO-7/oil,oil,5,l,external/WO-7\n,rag,,,external/WO-7\n",
    ];
    let files: Vec<_> =
        files.iter().enumerate().map(|(index, table)| muster.file(&format!("{index}.csv"), table)).collect();
    let import: Vec<_> = ["import"].into_iter().chain(files.iter().map(String::as_str)).collect();
    muster.cli(&[&import[..], &["--dry-run"]].concat());
    assert!(muster.everything().is_empty());
    muster.cli(&import);
    assert_eq!(stock(&muster), ["oil,bin,,LTR,17,0,17"]);
    assert_eq!(
        fields(&muster, "location", "key name parent"),
        ["bin|Bin|location/hall", "hall|Hall|location/site", "site|site|"]
    );
    assert_eq!(listed(&muster, "product_category_hierarchy").len(), 2);
    assert_eq!(shown(&muster.fulfilment("WO-7/oil")["outstanding"]), "3 LTR");
    let before = muster.everything();
    muster.cli(&import);
    assert_same(&before, &muster.everything());

    // What CSV output guards against being a formula comes back as it was.
    assert_contains(&muster.cli(&["list", "resource_item", "--format", "csv"]), ",'=Engine oil,");
    assert_contains(
        &muster.cli(&[
            "import",
            &muster.file("i.csv", "item,name,description\noil,'=Engine oil,\nrag,,Cotton\n"),
        ]),
        "updated 1; 1 were",
    );
    assert_eq!(fields(&muster, "resource_item", "name description"), ["=Engine oil|", "rag|Cotton"]);
    let before = muster.everything();
    for (table, why) in [
        ("location,parent\nnew,site\nsite,bin\n", "bad.csv:3: location/site"),
        ("item,name\na,One\na,Two\n", "bad.csv:3: resource_item/a has other content at"),
        ("requirement,item,quantity,unit\nWO-7/oil,oil,5,kg\n", "events are linked"),
        ("time,item,location,counted,unit\n2026-03-02 12:00,oil,bin,1,l\n", "short by 1 LTR"),
        ("item,Posted,Menge\noil,2026-03-01,1\n", "no column \"time\""),
    ] {
        assert_contains(&muster.cli_error(&["import", &muster.file("bad.csv", table)]), why);
    }
    assert_same(&before, &muster.everything());
}
