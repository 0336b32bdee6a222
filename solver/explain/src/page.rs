//! Self-contained HTML pages. They have no script, and the templates escape every text.

use crate::explanation::Explanation;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use setcert_analysis::words::counted;
use setcert_check::internal::printable;

pub fn page(title: &str, content: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { h1 { (title) } (content) }
        }
    };
    printable(&page.into_string())
}

/// The overview, and up to `limit` steps that fold open.
pub fn proof(explanation: &Explanation, limit: usize, is_open: bool) -> Markup {
    let Explanation { overview, steps, formulas } = explanation;
    html! {
        @for line in overview { p.overview { (line) } }
        details open[is_open] {
            summary { (counted(steps.len(), "step")) }
            ol.steps {
                @for step in steps.iter().take(limit) {
                    li { code { (step.statement) } " " span.reason { (step.reason) } }
                }
            }
            @if steps.len() > limit {
                p { "The first " (limit) " are shown. " code { "setcert explain" } " shows all the steps of a certificate." }
            }
            dl.formulas {
                @for (label, formula) in formulas.iter().take(limit) { dt { (label) } dd { code { (formula) } } }
            }
        }
    }
}
