//! Products and categories from the files of CAD systems.

use super::*;

#[test]
fn repeated_categories_are_merged_and_empty_ids_are_coped_with() {
    let muster = server();
    let data = "#1=PRODUCT('','CYRILLIC',' ',(#90));#2=PRODUCT('B-2','',$,(#90));#3=PRODUCT(' ','',$,(#90));#4=PRODUCT('B-2','',$,(#90));
#11=PRODUCT_RELATED_PRODUCT_CATEGORY('detail','',(#1));#12=PRODUCT_RELATED_PRODUCT_CATEGORY('part','one',(#1));
#13=PRODUCT_CATEGORY_RELATIONSHIP('','',#12,#11);
#21=PRODUCT_RELATED_PRODUCT_CATEGORY('detail','',(#2,#4));#22=PRODUCT_CATEGORY('part','two');
#23=PRODUCT_CATEGORY_RELATIONSHIP('NONE','',#22,#21);
#31=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,());#32=PRODUCT_CATEGORY_RELATIONSHIP(' ',' ',#22,#31);
#90=PRODUCT_CONTEXT('',#91,'');#91=CARTESIAN_POINT('',(0.,1.E-3));#92=CARTESIAN_POINT('',(0.,0.));";
    for schema in
        ["AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }", "CONFIG_CONTROL_DESIGN"]
    {
        let bytes =
            encoding_rs::WINDOWS_1251.encode(&part21(schema, data).replace("CYRILLIC", "Вал")).0.into_owned();
        assert_contains(
            &muster.cli_and_notes(&["import", &muster.file("cad.stp", bytes)]),
            "2 CARTESIAN_POINT: left out",
        );
        assert_eq!(fields(&muster, "product", "name"), ["B-2", "unknown", "Вал"]);
        assert_eq!(fields(&muster, "product_category", "key description"), ["detail|", "part|"]);
        assert_eq!(
            fields(&muster, "product_category_hierarchy", "superCategory subCategory"),
            ["product_category/part|product_category/detail"]
        );
        assert_eq!(listed(&muster, "product_category_assignment").len(), 3);
    }
}

#[test]
#[ignore = "needs the corpus: make conformance"]
fn conformance_every_cad_file_imports() {
    let muster = server();
    let mut files: Vec<_> = std::fs::read_dir(corpus("cad"))
        .unwrap()
        .map(|entry| entry.unwrap().path().to_str().unwrap().to_owned())
        .collect();
    files.sort();
    let mut products = 0;
    for file in &files {
        let content = String::from_utf8_lossy(&std::fs::read(file).unwrap()).replace([' ', '\r', '\n'], "");
        products += content.matches("=PRODUCT(").count();
        assert_contains(&muster.cli(&["validate", file]), "no problems");
        muster.cli(&["import", file]);
        assert_eq!(listed(&muster, "product").len(), products, "{file}");
    }
    assert_eq!(files.len(), 6);
    assert!(fields(&muster, "product", "key").contains(&"Деталь".to_owned()));
    assert_eq!(fields(&muster, "product_category", "key"), ["assembly", "detail", "part"]);
    let together: Vec<_> = ["import"].into_iter().chain(files.iter().map(String::as_str)).collect();
    assert_contains(&muster.cli(&together), "created 0 records");
}
