//! The web console: static files that call the public API from the viewer's browser.
//!
//! They hold no data, so anybody may fetch them.

mod model;

/// Nothing is loaded from elsewhere, and no text can become a script or a style.
pub const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

pub struct File {
    pub path: &'static str,
    pub content: fn() -> &'static str,
}

macro_rules! files {
    ($($name:literal)*) => {
        &[
            File { path: "/", content: || include_str!("../site/index.html") },
            File { path: "/openapi.json", content: || include_str!("../../../proto/openapi.json") },
            File { path: "/console/model.js", content: model::script },
            $(File { path: concat!("/console/", $name), content: || include_str!(concat!("../site/", $name)) },)*
        ]
    };
}

pub const FILES: &[File] = files! {
    "api.js" "app.js" "chart.js" "console.css" "dom.js" "format.js" "icon.svg" "instructions.js" "links.js"
    "paged.js" "records.js" "widgets.js"
    "pages/categories.js" "pages/conditions.js" "pages/events.js" "pages/fulfilment.js" "pages/jobs.js"
    "pages/line.js" "pages/people.js" "pages/record.js" "pages/records.js" "pages/sign-in.js" "pages/stock.js"
    "pages/tasks.js"
};

impl File {
    pub fn content_type(&self) -> &'static str {
        match self.path.rsplit_once('.').map(|(_, extension)| extension) {
            Some("js") => "text/javascript; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("svg") => "image/svg+xml",
            Some("json") => "application/json",
            _ => "text/html; charset=utf-8",
        }
    }
}
