//! Page sizes and page tokens.

use std::fmt::Debug;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use muster_api::{Error, Reason, limits};
use prost::Message;
use sea_orm::sea_query::{Expr, ExprTrait};
use sea_orm::{EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, Select};
use sha2::{Digest, Sha256};

/// Where the next page starts. Each listing uses the parts that its order needs.
#[derive(Clone, PartialEq, Message)]
pub struct Place {
    #[prost(string, tag = "1")]
    pub text: String,
    #[prost(sint64, tag = "2")]
    pub major: i64,
    #[prost(sint64, tag = "3")]
    pub minor: i64,
    #[prost(string, tag = "4")]
    pub cursor: String,
}

/// The paging of one request.
#[derive(Clone)]
pub struct Page {
    pub size: usize,
    /// `None` on the first page.
    pub after: Option<Place>,
    query: String,
}

const CHECK_BYTES: usize = 8;

impl Page {
    /// `query` is whatever has to stay the same from page to page.
    pub fn new(size: i32, token: &str, query: impl Debug) -> Result<Self, Error> {
        let size = match usize::try_from(size) {
            Ok(0) => limits::DEFAULT_PAGE,
            Ok(size) => size.min(limits::PAGE),
            Err(_) => return Err(Error::invalid("may not be negative").at("page_size")),
        };
        let mut page = Self { size, after: None, query: format!("{query:?}") };
        if !token.is_empty() {
            let bytes = BASE64_URL_SAFE_NO_PAD.decode(token).unwrap_or_default();
            let place = bytes.get(CHECK_BYTES..).and_then(|bytes| Place::decode(bytes).ok());
            let message = "was not made for this request; keep all fields but page_size as on the first page";
            let refusal = || Error::new(Reason::InvalidPageToken, message).at("page_token");
            page.after = Some(
                place
                    .filter(|place| page.token(place) == token && !place.text.contains('\0'))
                    .ok_or_else(refusal)?,
            );
        }
        Ok(page)
    }

    pub fn token(&self, place: &Place) -> String {
        let place = place.encode_to_vec();
        let check = Sha256::new().chain_update(&self.query).chain_update(&place).finalize();
        BASE64_URL_SAFE_NO_PAD.encode([&check[..CHECK_BYTES], &place].concat())
    }

    /// Keeps to the rows after the place, in an order of an integer column and then a text column.
    pub fn rows<E: EntityTrait>(&self, query: Select<E>, major: E::Column, text: E::Column) -> Select<E> {
        let order = Expr::tuple([Expr::col(major), Expr::col(text)]);
        let after = self
            .after
            .as_ref()
            .map(|after| order.gt(Expr::tuple([Expr::val(after.major), Expr::val(&after.text)])));
        query.apply_if(after, QueryFilter::filter).order_by_asc(major).order_by_asc(text).limit(self.limit())
    }

    /// How many rows to fetch: one more than fits shows whether there is another page.
    pub fn limit(&self) -> u64 {
        self.size as u64 + 1
    }

    /// Cuts fetched rows down to the page, and returns the token of the next one.
    pub fn finish<T>(&self, rows: &mut Vec<T>, place: impl Fn(&T) -> Place) -> String {
        let more = rows.len() > self.size;
        rows.truncate(self.size);
        rows.last().filter(|_| more).map(|last| self.token(&place(last))).unwrap_or_default()
    }
}
