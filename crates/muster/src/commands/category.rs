use anyhow::Result;
use muster_api::client::all_pages;
use muster_api::v1::{
    GetCategoryStockRequest, ListAncestorsRequest, ListCategoryProductsRequest, ListDescendantsRequest,
    Relative,
};

use super::ledger::{key, unit, value};
use crate::connection::Connection;
use crate::output::Output;

/// Show a product category: what is above and below it, and its products
#[derive(clap::Args)]
pub struct Args {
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
            &crate::cli::reference("product_category", &self.key),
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
        let ancestors = all_pages(|page_size, page_token| {
            let (mut client, request) = (
                client.catalog(),
                ListAncestorsRequest { reference: category.clone(), direct_only, page_size, page_token },
            );
            async move {
                client
                    .list_ancestors(request)
                    .await
                    .map(|page| page.into_inner())
                    .map(|page| (page.ancestors, page.next_page_token))
            }
        });
        let descendants = all_pages(|page_size, page_token| {
            let (mut client, request) = (
                client.catalog(),
                ListDescendantsRequest { reference: category.clone(), direct_only, page_size, page_token },
            );
            async move {
                client
                    .list_descendants(request)
                    .await
                    .map(|page| page.into_inner())
                    .map(|page| (page.descendants, page.next_page_token))
            }
        });
        let products = all_pages(|page_size, page_token| {
            let (mut client, request) = (
                client.catalog(),
                ListCategoryProductsRequest {
                    category: category.clone(),
                    direct_only,
                    page_size,
                    page_token,
                },
            );
            async move {
                client
                    .list_category_products(request)
                    .await
                    .map(|page| page.into_inner())
                    .map(|page| (page.products, page.next_page_token))
            }
        });
        let groups = [
            ("ancestor", ancestors.await?),
            ("descendant", descendants.await?),
            ("product", products.await?),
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
