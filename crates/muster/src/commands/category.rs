use anyhow::Result;
use muster_api::all_pages;
use muster_api::v1::{
    GetCategoryStockRequest, ListAncestorsRequest, ListCategoryProductsRequest, ListDescendantsRequest,
    Relative,
};

use crate::cells::{key, unit, value};
use crate::connection::Connection;
use crate::output::Output;
use crate::references;

/// Show a product category: what is above and below it, and its products
#[derive(clap::Args)]
pub struct Args {
    /// The category's key
    key: String,
    /// Only parents, children and its own products
    #[arg(long)]
    direct: bool,
    /// Show the totals of its stock instead
    #[arg(long, conflicts_with = "direct")]
    stock: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    connection: Connection,
}

impl Args {
    pub async fn run(self) -> Result<()> {
        let (client, category, direct_only) = (
            self.connection.open().await?,
            &references::reference("product_category", &self.key),
            self.direct,
        );
        if self.stock {
            let totals = client
                .resource()
                .get_category_stock(GetCategoryStockRequest {
                    category: category.clone(),
                    ..Default::default()
                })
                .await?;
            let rows = totals.into_inner().totals.into_iter().map(|sum| {
                [
                    sum.line_count.to_string(),
                    value(&sum.on_hand),
                    value(&sum.allocated),
                    value(&sum.available),
                    unit(&sum.on_hand),
                ]
            });
            return self.output.table(["lines", "on_hand", "allocated", "available", "unit"], rows);
        }
        let request = ListAncestorsRequest { reference: category.clone(), direct_only, ..Default::default() };
        let ancestors = all_pages!(client.catalog(), list_ancestors, request)?.into_iter();
        let request =
            ListDescendantsRequest { reference: category.clone(), direct_only, ..Default::default() };
        let descendants = all_pages!(client.catalog(), list_descendants, request)?.into_iter();
        let request =
            ListCategoryProductsRequest { category: category.clone(), direct_only, ..Default::default() };
        let products = all_pages!(client.catalog(), list_category_products, request)?.into_iter();
        let groups: [(_, Vec<_>); 3] = [
            ("ancestor", ancestors.flat_map(|page| page.ancestors).collect()),
            ("descendant", descendants.flat_map(|page| page.descendants).collect()),
            ("product", products.flat_map(|page| page.products).collect()),
        ];
        let row = |relation: &str, one: Relative| {
            [relation.to_owned(), key(&one.reference), one.name, one.distance.to_string()]
        };
        let rows = groups
            .into_iter()
            .flat_map(|(relation, relatives)| relatives.into_iter().map(move |one| row(relation, one)));
        self.output.table(["relation", "key", "name", "distance"], rows)
    }
}
